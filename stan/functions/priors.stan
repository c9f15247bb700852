// Scalar parameters whose priors come from the scenario, not from this file.

/**
 * Maps the real line onto (0, width): linear in the middle, exponential at the ends.
 * A logit would bend the ridge along which survival and extra mortality trade off, and the
 * sampler would diverge on it. With `scale` near `width` the map is close to a logit.
 */
real soft_interval(real x, real width, real scale) {
  return scale * (log1p_exp(x) - log1p_exp(x - width / scale));
}

/** Log derivative of soft_interval, less the constant log(scale). */
real soft_interval_log_slope(real x, real width, real scale) {
  return log_inv_logit(x) + log1m_inv_logit(x - width / scale) + log1m_exp(-width / scale);
}

/**
 * The value of one parameter. Adds its log prior, up to a constant, and its Jacobian.
 *
 * @param raw      all free parameters, unconstrained
 * @param slot     this one's place in `raw`, or 0 if it is fixed
 * @param family   0 fixed, 1 uniform, 2 beta, 3 gamma, 4 normal, 5 lognormal
 * @param prior    the family's two arguments, the low and high bounds, and the map's scale
 * @param highest  the upper bound in force, which other parameters may have lowered
 */
real bounded_parameter_lp(vector raw, int slot, int family, vector prior, real highest) {
  real value = prior[1];
  if (slot > 0) {
    real width = highest - prior[3];
    value = prior[3] + soft_interval(raw[slot], width, prior[5]);
    target += soft_interval_log_slope(raw[slot], width, prior[5]);
    if (family == 2) {
      // 1 - value would round to zero where a survival prior has its mass.
      real rest = 1 - highest + soft_interval(width / prior[5] - raw[slot], width, prior[5]);
      target += (prior[1] - 1) * log(value) + (prior[2] - 1) * log(rest);
    } else if (family == 3) {
      target += (prior[1] - 1) * log(value) - prior[2] * value;
    } else if (family == 4) {
      target += -0.5 * square((value - prior[1]) / prior[2]);
    } else if (family == 5) {
      target += -0.5 * square((log(value) - prior[1]) / prior[2]) - log(value);
    }
  }
  return value;
}
