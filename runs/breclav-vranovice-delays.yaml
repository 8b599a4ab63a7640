# What do virtual blocks gain in punctuality on Břeclav–Vranovice towards Brno?
#
#   etcsim punctuality runs/breclav-vranovice-delays.yaml --runs 200 --block-m 1000,500,250 --detection reports --hold-quality --out out
#
# docs/punctuality.md has the results. Every half hour three expresses, a freight train and a
# stopping train leave Břeclav. Undelayed, none hinders another.
#
# The timetable, its supplements and all distributions are assumed; they are not fitted to records
# of the line.
format: etcsim/1
name: Břeclav–Vranovice, delays

network: ../networks/breclav-vranovice.yaml
stock: stock/czech.yaml

trains:
  ec: &express
    stock: express
    category: express
    depart: "06:00"
    supplement_pct: 5
    entry_delay_s: {distribution: exponential, mean: 180, share_pct: 50}
    path:
      - {station: Břeclav, platform: "2"}
      - {station: Podivín, platform: "2"}
      - {station: Zaječí, platform: "2"}
      - {station: Šakvice, platform: "2"}
      - {station: Vranovice, platform: "2"}
      - {track: vranovice-brno-2, at_m: 120000}
    repeat: {every_s: 1800, count: 4}
  ic: {<<: *express, depart: "06:02:30"}
  fast: {<<: *express, depart: "06:05"}
  freight:
    stock: freight
    depart: "06:07:30"
    supplement_pct: 4
    entry_delay_s: {distribution: exponential, mean: 300, share_pct: 50}
    path:
      - {track: breclav-4, at_m: 83620}
      - {track: vranovice-brno-2, at_m: 120000}
    repeat: {every_s: 1800, count: 4}
  regional:
    stock: regional
    depart: "06:12"
    supplement_pct: 5
    entry_delay_s: {distribution: exponential, mean: 90, share_pct: 30}
    path:
      - {station: Břeclav, platform: "2"}
      - {station: Ladná, platform: "2", stop_s: 30}
      - station: Podivín
        platform: "2"
        stop_s: 45
        extra_dwell_s: &overstay {distribution: lognormal, mean: 15, sd: 20}
      - {station: Rakvice, platform: "2", stop_s: 30}
      - {station: Zaječí, platform: "2", stop_s: 45, extra_dwell_s: *overstay}
      - {station: Šakvice, platform: "2", stop_s: 45, extra_dwell_s: *overstay}
      - {station: Popice, platform: "2", stop_s: 30}
      - {station: Pouzdřany, platform: "2", stop_s: 30}
      - {station: Vranovice, platform: "2", stop_s: 45}
      - {track: vranovice-brno-2, at_m: 120000}
    repeat: {every_s: 1800, count: 4}
