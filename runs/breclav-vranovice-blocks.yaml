# What do shorter blocks gain between Břeclav and Vranovice, towards Brno?
#
#   etcsim capacity runs/breclav-vranovice-blocks.yaml --detection both
#   etcsim capacity runs/breclav-vranovice-blocks.yaml --detection reports --integrity-pct 0,50,100
#   etcsim compress runs/breclav-vranovice-blocks.yaml
#   etcsim optimise runs/breclav-vranovice-blocks.yaml --markers 10
#
# docs/capacity.md has the results.
#
# Two peak hours. Every half hour three expresses run in a flight, then a semi-fast train with two
# stops, then two freight trains. The timetable and the dwell times are assumed. Signalling times
# and national values are the defaults of etcsim, not those of Správa železnic. The network file and
# the stock file each say which of their data are sourced.
format: etcsim/1
name: Břeclav–Vranovice, block lengths

network: ../networks/breclav-vranovice.yaml
stock: stock/czech.yaml

trains:
  express-a: &express
    stock: express
    depart: "06:00"
    path:
      - {station: Břeclav, platform: "2"}
      - {track: vranovice-brno-2, at_m: 120000}
    repeat: {every_s: 1800, count: 4}
  express-b: {<<: *express, depart: "06:03"}
  express-c: {<<: *express, depart: "06:06"}
  semi-fast:
    stock: regional
    depart: "06:09"
    path:
      - {station: Břeclav, platform: "2"}
      - {station: Zaječí, platform: "2", stop_s: 60}
      - {station: Šakvice, platform: "2", stop_s: 60}
      - {track: vranovice-brno-2, at_m: 120000}
    repeat: {every_s: 1800, count: 4}
  freight-a: &freight
    stock: freight
    depart: "06:12"
    path:
      - {track: breclav-4, at_m: 83620}
      - {track: vranovice-brno-2, at_m: 120000}
    repeat: {every_s: 1800, count: 4}
  freight-b: {<<: *freight, depart: "06:16"}

signalling: {system: etcs-l2}
