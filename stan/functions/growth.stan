/**
 * Log of next year's median population, before growth. Density dependence is Beverton-Holt:
 * more survivors always give more animals, so no hunt can appear to raise the population.
 *
 * @param left      animals after the harvest
 * @param crowding  1 / the population at which the growth rate applies as it stands
 * @param strength  0 for none; otherwise the share of a small loss that is made up in one year
 */
vector log_before_growth(vector left, vector crowding, real strength) {
  return log(left ./ (1 - strength + strength * left .* crowding));
}

/**
 * The regions' animals after a share of each has left, and settled in proportion to the regions'
 * usual sizes. No animal is gained or lost.
 */
vector dispersed(vector animals, vector usual, real share) {
  return (1 - share) * animals + usual * (share * sum(animals) / sum(usual));
}

/** The same for the steps of all years at once. */
vector dispersed_by_year(vector animals, vector usual, real share,
                         array[] int wave_start, array[] int wave_end) {
  vector[rows(animals)] after;
  for (wave in 1:size(wave_start)) {
    int i = wave_start[wave];
    int j = wave_end[wave];
    after[i:j] = dispersed(animals[i:j], usual[i:j], share);
  }
  return after;
}
