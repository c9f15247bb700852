data {
  int n;
  vector[n] growth;  // on the log scale, from what each hunt left
  vector[n] free;  // the share of the capacity that was empty then
  real process_sd;
  vector[2] prior;
}
parameters {
  vector[1] rate;
}
model {
  rate ~ normal(prior[1], prior[2]);
  growth ~ normal(rate[1] * free, process_sd);
}
