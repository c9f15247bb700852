// The age-structured model's guide. Python works out what later counts say, for several process
// SDs, and these functions read the blend of those for the draw in hand.

/**
 * The log of each area's growth that the counts suggest, over the guide's own.
 *
 * @param more_groups  the share by which groups per female passes the guide's
 * @param first_error  the log of what each first state is worth, over its first count
 */
vector likely_log_growth(vector guide, vector more_groups, vector first_error, matrix area_holds) {
  int areas = rows(more_groups);
  return segment(guide, areas + 1, areas) + segment(guide, 2 * areas + 1, areas) .* more_groups
         + area_holds * (tail(guide, rows(first_error)) .* first_error);
}

/**
 * The log expected count that the later counts suggest for each step.
 *
 * @param more_growth  the log of its area's growth, over the guide's
 */
vector later_log_count(vector guide, vector more_growth, vector more_groups) {
  int steps = rows(more_growth);
  return segment(guide, steps + 1, steps) + segment(guide, 2 * steps + 1, steps) .* more_growth
         + tail(guide, steps) .* more_groups;
}
