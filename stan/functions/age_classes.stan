/** Survival over `years`, with extra mortality that strikes halfway (Andrén et al. 2020, eq. 1). */
vector derived_survival(real survival, vector extra_mortality, real years) {
  return pow(survival, years) - extra_mortality * pow(survival, years / 2);
}

/** The share of subadults and adults that a hunt leaves. It takes the two in proportion. */
vector older_share_left(vector subadults, vector adults, vector shot) {
  vector[rows(shot)] older = subadults + adults;
  return survivors(older, shot) ./ older;
}

/** The sum of the two shapes of the beta distribution with this mean and SD. */
vector beta_size(vector average, vector spread) {
  return average .* (1 - average) ./ square(spread) - 1;
}

/**
 * The density of logit(y), where y is beta with its group's mean and SD. It is written out so
 * that the gamma functions are taken once a group, and not once a value.
 */
real logit_beta_lpdf(vector logit_y, vector average, vector spread, array[] int group) {
  vector[rows(average)] both = beta_size(average, spread);
  vector[rows(average)] second = both .* (1 - average);
  vector[rows(average)] constant = lgamma(both) - lgamma(second) - lgamma(both .* average);
  return dot_product(both[group], log_inv_logit(logit_y)) - dot_product(second[group], logit_y)
         + sum(constant[group]);
}

/** About the SD of logit(y) for such a y: the unit in which the sampler moves it. */
vector logit_spread(vector average, vector spread) {
  return spread ./ (average .* (1 - average));
}
