/** What each figure of the further surveys is expected to be, from the animals in its view. */
vector expected_figures(vector in_view, vector exposure, vector value, array[] int row_share) {
  return in_view .* exposure .* append_row(value, 1)[row_share];
}

/** The log of each index's factor, placed around the one that fits its figures best. */
vector placed_factors(vector z, vector in_view, vector guide, vector weight, vector spread,
                      array[] int indexed, array[] int factor_end) {
  return sum_by(weight .* (guide - log(in_view)), indexed, factor_end) + spread .* z;
}

/** A squared error, kept from where the gamma functions below would lose their digits. */
vector beyond_sampling(vector error_sd) {
  return square(error_sd) + 1e-5;
}

/** Negative binomial: Poisson, around a mean that errs by the share `error_sd`. */
real tallies_lpdf(vector tally, vector expected, vector error_sd) {
  vector[rows(tally)] shape = inv(beyond_sampling(error_sd));
  return sum(lgamma(tally + shape) - lgamma(shape) - shape .* log1p(expected ./ shape)
             - tally .* log1p(shape ./ expected));
}

/**
 * Dirichlet-multinomial: animals drawn one by one, from shares that err. `error_sd` is, on the log
 * scale, the error of a group of the mean size.
 */
real samples_of_classes_lpdf(vector number, vector in_view, vector error_sd, array[] int sample,
                             array[] int sample_end, vector sample_size, vector sample_groups) {
  array[rows(number)] int each = linspaced_int_array(rows(number), 1, rows(number));
  vector[rows(sample_size)] firmness = sample_groups ./ beyond_sampling(error_sd[sample_end]);
  vector[rows(number)] weight = in_view .* (firmness ./ sum_by(in_view, each, sample_end))[sample];
  return sum(lgamma(number + weight) - lgamma(weight))
         - sum(lgamma(sample_size + firmness) - lgamma(firmness));
}
