# A demonstration of `bag` and `reconstruct` on simulated lynx. The natural mortality and its
# limits are those of Nilsen et al. (2012), and the true harvest rates are near its estimates.
version: 1
name: bag-demo
title: Demonstration with a simulated bag of lynx
simulated: true
model: bag

data:
  bag: {path: ../data/bag-demo/animals.csv}  # one row an animal, or a table of counts by age
  monitoring: {path: ../data/bag-demo/monitoring.csv}  # optional: year and count

natural_mortality: 0.094  # the share that dies in a year of all causes but the harvest
mortality_limits: [0.059, 0.129]
plus_age: 5  # animals of this age and more form one class
last_year_window: 3  # the last year's harvest rates are the mean of 1, 3 or 7 years before
