# The animals shot, by sex and age, under the methods of Nilsen et al. (2012).
# Put your rows in animals.csv, and run `quotacli bag` for who was shot, and `quotacli reconstruct`
# for how many there were.
version: 2
title: Lynx shot
model: bag

# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  # One row an animal, with its date or year, its sex, and its age in completed years. A table of
  # counts by age works too. Leave an unknown sex or age blank.
  bag:
    path: animals.csv
    # If your headers or codes differ from ours:
    # columns: {date: Dødsdato, sex: Kjønn, age: Alder}
    # sex_labels: {1: male, 2: female}
    # If the file holds other species or causes of death too:
    # where: {species: Lynx, cause: [quota hunt, licence]}
    # If a season runs over New Year, its first month and the year that names it:
    # season_starts: 8
    # winter_year: second
  # Yearly counts to hold the reconstruction against. If you have none, remove these two lines:
  # the simulated ones say nothing about your animals.
  monitoring:
    path: monitoring.csv

# For `reconstruct`: the share that dies in a year of every cause outside the bag, poaching
# included, and a low and a high value to try. These are for Norway's lynx, from Nilsen et al.
# (2012). The reconstructed numbers rest on them: use a local figure.
natural_mortality: 0.094
mortality_limits: [0.059, 0.129]

# Animals of this age and more form one class.
plus_age: 5
