/**
 * Animals left after a harvest. The harvest can exceed the modelled number, so the difference
 * has a smooth floor just above zero. Two animals or more above it, it adds only 0.001.
 */
vector survivors(vector animals, vector harvest) {
  return log1p_exp(5 * (animals - harvest)) * 0.2 + 0.001;
}
