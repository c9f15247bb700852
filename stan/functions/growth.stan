/**
 * Log of next year's median population, before growth. Density dependence is Beverton-Holt:
 * more survivors always give more animals, so no hunt can appear to raise the population.
 *
 * @param left      animals after the harvest
 * @param crowding  1 / the population at which crowding has no effect
 * @param strength  0 for none; otherwise the share of a small loss that is made up in one year
 */
vector log_before_growth(vector left, vector crowding, vector strength) {
  return log(left ./ (1 - strength + strength .* left .* crowding));
}

/** Of `log_before_growth`, against log(left). */
vector crowding_slope(vector left, vector crowding, vector strength) {
  return (1 - strength) ./ (1 - strength + strength .* left .* crowding);
}

/**
 * The regions' animals after a share of each has left, and settled in proportion to their `room`.
 * No animal is gained or lost.
 */
vector dispersed(vector animals, vector room, real share) {
  return (1 - share) * animals + room * (share * sum(animals) / sum(room));
}

/** The same for the steps of all years at once. */
vector dispersed_by_year(vector animals, vector room, real share,
                         array[] int wave_start, array[] int wave_end) {
  vector[rows(animals)] after;
  for (wave in 1:size(wave_start)) {
    int i = wave_start[wave];
    int j = wave_end[wave];
    after[i:j] = dispersed(animals[i:j], room[i:j], share);
  }
  return after;
}

/** Each cell's departure from its region's level: `persistence` times last year's, and its change. */
vector drifted(vector change, real persistence,
               array[] int previous, array[] int wave_start, array[] int wave_end) {
  int first = rows(change) - size(previous);
  vector[rows(change)] departure = change;
  for (wave in 1:size(wave_start)) {
    int i = wave_start[wave];
    int j = wave_end[wave];
    departure[(first + i):(first + j)] = persistence * departure[previous[i:j]]
                                         + change[(first + i):(first + j)];
  }
  return departure;
}
