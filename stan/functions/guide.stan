// How states are sampled. A state's own shock is a poor coordinate where the counts are precise,
// and the state itself where the process is. So each is placed as a Kalman smoother would place
// it, by a guide: a normal approximation of what this and later counts say of its logarithm.
// Any guide gives the same posterior, and a good one leaves the sampler a standard normal.

/** The share of a prediction with this variance that stands against a guide of this precision. */
vector share_kept(vector variance, vector precision) {
  return inv(1 + variance .* precision);
}

/**
 * The shock that a state would get from a log prediction of zero. Its real shock is this, less
 * its log prediction times its pull, which is `remaining` times the guide's precision.
 *
 * @param z            what the sampler moves
 * @param information  the guide's mean times its precision
 * @param remaining    the variance that the guide leaves: 1 / (1 / variance + precision)
 */
vector aimed(vector z, vector information, vector remaining) {
  return sqrt(remaining) .* z + remaining .* information;
}

/** Of `aimed`. A prediction depends on earlier years alone, so it adds nothing. */
real log_jacobian_of_aimed(vector remaining) {
  return 0.5 * sum(log(remaining));
}

/** Weights that add up to 1, and pass smoothly from each of some evenly spaced points to the next. */
vector blend_of(real x, vector points) {
  return softmax(-1.5 * square((points - x) / (points[2] - points[1])));
}

/**
 * The share of the animals that a hunt leaves, with a smooth floor at a quarter: a line through a
 * step that nearly empties a region would be too steep to guide by.
 */
vector share_left(vector animals, vector shot) {
  return 0.25 + log1p_exp(20 * (0.75 - shot ./ animals)) * 0.05;
}

/**
 * How many times the animals before a hunt outnumber those counted after it. The shock falls
 * before the hunt, so a count tells the shock this much more precisely than it tells itself.
 */
vector hunt_ratio(vector counted, vector shot) {
  return 1 + fmax(shot, 0) ./ counted;
}
