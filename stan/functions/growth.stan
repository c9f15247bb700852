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
vector dispersed_by_year(vector animals, vector room, real share, array[] int year_of_step,
                         array[] int year_end) {
  array[rows(animals)] int steps = linspaced_int_array(rows(animals), 1, rows(animals));
  vector[size(year_end)] filling = sum_by(animals, steps, year_end) ./ sum_by(room, steps, year_end);
  return (1 - share) * animals + room .* (share * filling)[year_of_step];
}

/** Each cell's departure from its region's level: `persistence` times last year's, and its change. */
vector drifted(vector change, real persistence,
               array[] int previous, array[] int year_start, array[] int year_end) {
  int first = rows(change) - size(previous);
  vector[rows(change)] departure = change;
  for (year in 1:size(year_start)) {
    int i = year_start[year];
    int j = year_end[year];
    departure[(first + i):(first + j)] = persistence * departure[previous[i:j]]
                                         + change[(first + i):(first + j)];
  }
  return departure;
}
