// The count model's guide: a backward Kalman pass, with each step taken as linear on the log scale,
//   x = intercept + slope * (x a year before) + g + shock,
// where g is the region's log growth rate. What this and later counts say of a cell is then
//   information * x - precision * x^2 / 2 - coupling * x * g + (terms in g alone).

/** Each cell's `precision`, from that of its own count. */
vector with_later_precision(vector own, vector slope, real process_variance,
                            array[] int previous, array[] int year_start, array[] int year_end) {
  int first = rows(own) - rows(slope);
  vector[rows(own)] precision = own;
  vector[rows(slope)] gain = square(slope);
  for (back in 1:size(year_start)) {
    int i = year_start[size(year_start) + 1 - back];
    int j = year_end[size(year_start) + 1 - back];
    vector[j - i + 1] later = precision[(first + i):(first + j)];
    precision[previous[i:j]] = own[previous[i:j]]
                               + gain[i:j] .* later ./ (1 + process_variance * later);
  }
  return precision;
}

/** Each cell's `own`, plus `gain` times the sum of the next cell's result and `shift`. */
vector carried_back(vector own, vector gain, vector shift,
                    array[] int previous, array[] int year_start, array[] int year_end) {
  int first = rows(own) - rows(gain);
  vector[rows(own)] total = own;
  vector[rows(gain)] fixed = own[previous] + gain .* shift;
  for (back in 1:size(year_start)) {
    int i = year_start[size(year_start) + 1 - back];
    int j = year_end[size(year_start) + 1 - back];
    total[previous[i:j]] = fixed[i:j] + gain[i:j] .* total[(first + i):(first + j)];
  }
  return total;
}

/** What each cell adds to the precision of its region's g, once its x is integrated out. */
vector growth_precision(vector precision, vector coupling, vector variance, vector kept,
                        vector is_step) {
  return kept .* (is_step .* (precision + 2 * coupling) - variance .* square(coupling));
}

/** And to that precision times the mean. A first cell's `intercept` is its prior mean. */
vector growth_information(vector information, vector precision, vector coupling, vector intercept,
                          vector variance, vector kept, vector is_step) {
  return kept .* (is_step .* (information - precision .* intercept)
                  - coupling .* (intercept + variance .* information));
}
