# One track of a double line is closed for two hours, and its trains use the other between two
# crossovers. How much of the delay do virtual blocks on the remaining track win back?
#
#   etcsim run runs/single-line-working.yaml
#   etcsim punctuality runs/single-line-working.yaml --block-m 500 --detection reports --runs 20
#
# docs/disruptions.md has the result.
#
# The line and the timetable are invented. Signalling times and national values are the defaults of
# etcsim. The stock file says which of its data are sourced.
format: etcsim/1
name: Single-line working

network:
  tracks:
    up-west: &west
      to_m: 8000
      speed_kmh: 140
      preferred_direction: forward
      markers:
        block: {every_m: 2500, facing: both, danger_point_m: 100}
      balises: &balises
        regular: {every_m: 500}
    down-west: {<<: *west, preferred_direction: backward, to_m: 8100}
    up: &middle
      from_m: 8000
      to_m: 16000
      speed_kmh: 140
      preferred_direction: forward
      markers:
        west: {at_m: 8500, facing: both, danger_point_m: 100}
        middle: {at_m: 12000, facing: both, danger_point_m: 100}
        east: {at_m: 15500, facing: both, danger_point_m: 100}
      balises: *balises
    down: {<<: *middle, preferred_direction: backward, from_m: 8100, to_m: 15900}
    up-east: &east
      from_m: 16000
      to_m: 24000
      speed_kmh: 140
      preferred_direction: forward
      markers:
        crossover: {at_m: 16500, facing: both, danger_point_m: 100}
        block-1: {at_m: 19000, facing: both, danger_point_m: 100}
        block-2: {at_m: 21500, facing: both, danger_point_m: 100}
      balises: *balises
    down-east: {<<: *east, preferred_direction: backward, from_m: 15900}
    west-crossover: {from_m: 8000, to_m: 8100, speed_kmh: 80, detectors: {middle: {at_m: 8050}}}
    east-crossover: {from_m: 15900, to_m: 16000, speed_kmh: 80, detectors: {middle: {at_m: 15950}}}
  switches:
    "1": {toe: up-west.to, normal: up.from, reverse: west-crossover.from}
    "2": {toe: down.from, normal: down-west.to, reverse: west-crossover.to}
    "3": {toe: down.to, normal: down-east.from, reverse: east-crossover.from}
    "4": {toe: up-east.from, normal: up.to, reverse: east-crossover.to}

stock: stock/czech.yaml

trains:
  up:
    stock: regional
    depart: "07:40"
    speed_kmh: 140
    path:
      - {track: up-west, at_m: 0}
      - {track: up-east, at_m: 24000}
    repeat: {every_s: 400, count: 27}
    entry_delay_s: &late {distribution: exponential, mean: 60}
  down:
    stock: regional
    depart: "07:43"
    speed_kmh: 140
    path:
      - {track: down-east, at_m: 24000}
      - {track: down-west, at_m: 0}
    repeat: {every_s: 400, count: 27}
    entry_delay_s: *late

disruptions:
  works: {kind: closure, tracks: [up], from_m: 9000, to_m: 15000, from: "08:00", to: "10:00"}

signalling: {system: etcs-l2}
dispatching: {ways: live}
