/** Survival over `years`, with extra mortality that strikes halfway (Andrén et al. 2020, eq. 1). */
vector derived_survival(real survival, vector extra_mortality, real years) {
  return pow(survival, years) - extra_mortality * pow(survival, years / 2);
}

/** Kittens at the next census. The harvest takes subadults and adults in proportion. */
vector recruits(vector subadults, vector adults, vector older_left,
                vector per_subadult, vector per_adult) {
  return (per_subadult .* subadults + per_adult .* adults) .* older_left ./ (subadults + adults);
}
