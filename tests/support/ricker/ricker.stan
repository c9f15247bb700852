data {
  int n;
  vector[n] growth;  // on the log scale, from what each hunt left
  vector[n] free;  // the share of the room that was empty then
  real luck;
  vector[2] prior;
}
parameters {
  vector[1] vigour;
}
model {
  vigour ~ normal(prior[1], prior[2]);
  growth ~ normal(vigour[1] * free, luck);
}
