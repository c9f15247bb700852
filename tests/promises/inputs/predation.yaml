version: 1
simulated: true
model: predation
data:
  herds: {path: herds.csv, columns: {pasture_area: pasture_km2, latitude: north_km, weather: nao}}
predators:
  lynx: {individuals: {mean: 6.1, sd: 0.44}, payment: 200000}
compensation: {price: 1500, currency: SEK}
error_test: {cv: [0.2]}
