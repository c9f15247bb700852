/** Sums of `values` by group. `members` lists group after group, and each ends at its `ends`. */
vector sum_by(vector values, array[] int members, array[] int ends) {
  vector[size(ends)] sums;
  for (group in 1:size(ends)) {
    int first = group == 1 ? 1 : ends[max(group - 1, 1)] + 1;
    sums[group] = sum(values[members[first:ends[group]]]);
  }
  return sums;
}
