/**
 * The animals that count towards next year, before growth at the low-density rate. This is
 * Beverton-Holt: more survivors always give more animals, so no hunt can appear to raise the population.
 *
 * @param crowding  1 / the population at which half of them count; 0 for no density dependence
 */
vector crowded(vector left, vector crowding) {
  return left ./ (1 + crowding .* left);
}

/**
 * The regions' animals after a share of each has left, and settled in proportion to their `room`.
 * No animal is gained or lost.
 */
vector dispersed(vector animals, vector room, real share) {
  return (1 - share) * animals + room * (share * sum(animals) / sum(room));
}

/** The same for the steps of all years at once. */
vector dispersed_by_year(vector animals, vector room, real share, array[] int step_wave,
                         array[] int wave_end) {
  array[rows(animals)] int steps = linspaced_int_array(rows(animals), 1, rows(animals));
  vector[size(wave_end)] filling = sum_by(animals, steps, wave_end) ./ sum_by(room, steps, wave_end);
  return (1 - share) * animals + room .* (share * filling)[step_wave];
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
