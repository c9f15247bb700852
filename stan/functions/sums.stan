/** Sums of `values` by group. `members` lists group after group, and each ends at its `ends`. */
vector sum_by(vector values, array[] int members, array[] int ends) {
  // A loop over the groups costs the embedded engine the square of their number.
  vector[size(ends) + 1] running = append_row(0, cumulative_sum(values[members])[ends]);
  return tail(running, size(ends)) - head(running, size(ends));
}
