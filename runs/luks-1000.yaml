# How close do the headways of a mixed-traffic line come to those of the capacity tool LUKS?
#
#   etcsim headway runs/luks-1000.yaml
#
# Rebuilt from the data set for Christopher Wink's dissertation at RWTH Aachen, computed with LUKS
# 3.9.1 (doi:10.5281/zenodo.15173909, folder luks-mischverkehrsstrecke/1000m), under CC BY 4.0
# (creativecommons.org/licenses/by/4.0). It was changed: this file has one direction only, and no
# crossovers, regional trains or their loops at B31 and B33. docs/validation.md has the results.
#
# The line is generic: 100 km under Level 2, with blocks of about 1000 m. Eight stations have a loop
# that holds a freight train of 740 m. All three trains keep to the main track.
#
# Read:
#   - Markers, danger points and detectors, but for those of B32 and L7; line and release speeds;
#     the times for route setting and release.
#   - Which stations have a freight loop. Its switches, speed, marker and detector are those of B41.
#   - The trains' lengths, top speeds, brake positions and percentages; their masses and traction;
#     the ICE's stops.
# Fitted to LUKS's running-time tables, and not to its headways:
#   - Its supplement of 4 or 5 % is put into top speeds, and into the forces.
#   - The freight trains' running resistance.
#   - The ICE's deceleration. From A to B it runs 2442.8 s, and 2443.4 s in LUKS.
#   - Kv, so that the indication comes about where LUKS has it: 1274 m (fast freight) and 1264 m
#     (slow freight) before an entry signal, and 1616 m (ICE) before a block signal.
# Assumed:
#   - Every freight loop is like that of B41. Its speed ends at the exit switch, 38 m sooner than in
#     the source.
#   - B32 and the line after it are like B31 and L3. The source has their markers up to 75 m later.
#   - Level track, no position error, and no service brake in target monitoring. Radio times, the
#     throw of a switch and the other national values are the defaults of etcsim.
#   - The freight trains' deceleration, and 3 % for the rotating mass of their wagons. They count
#     only if one is given a stop or sent through a loop.
format: etcsim/1
name: Generic mixed-traffic line, 1000 m blocks

signalling:
  times_s: {route_setting: 9, route_release: 3}
  national_values:
    q_nvsbtsmperm: false
    q_nvlocacc_m: 0
    kv_freight: 0.875
    kv_passenger_a: 0.845
    kv_passenger_b: 0.845
odometry: {fixed_m: 0, proportional_pct: 0}
driver: {stop_short_m: 5}

network:
  # Chainage counts from the middle of the last station. Stations are 10 km apart. At a station with
  # a loop, the line ends at the switches, and so it carries the entry marker.
  tracks:
    in:
      from_m: -2880
      to_m: -630
      speed_kmh: 160
      markers:
        b1: {<<: &block {danger_point_m: 50, release_speed_kmh: 20}, at_m: -2180}
        entry: {<<: &home {danger_point_m: 200, release_speed_kmh: 20}, at_m: -1180}
      detectors: {d4: {at_m: -818}, d5: {at_m: -680}}
    A: &main
      from_m: -630
      to_m: 630
      speed_kmh: 160
      markers:
        exit: {<<: *home, at_m: 380}
      detectors: {d1: {at_m: -580}}
    A_loop: &loop {<<: *main, speed_kmh: 80}
    L1: &large_large
      from_m: 630
      to_m: 9370
      speed_kmh: 160
      markers:
        b1: {<<: *block, at_m: 1435}
        b2: {<<: *block, at_m: 2490}
        b3: {<<: *block, at_m: 3545}
        b4: {<<: *block, at_m: 4600}
        b5: {<<: *block, at_m: 5655}
        b6: {<<: *block, at_m: 6710}
        b7: {<<: *block, at_m: 7765}
        entry: &entry {<<: *home, at_m: 8820}
      detectors:
        <<: &leaving {d1: {at_m: 668}, d2: {at_m: 755}, d3: {at_m: 980}}
        d4: {at_m: 9182}
        d5: {at_m: 9320}
    B41: *main
    B41_loop: *loop
    L2: &large_small
      from_m: 630
      to_m: 9090
      speed_kmh: 160
      markers:
        b1: {<<: *block, at_m: 1468.75}
        b2: {<<: *block, at_m: 2557.5}
        b3: {<<: *block, at_m: 3646.25}
        b4: {<<: *block, at_m: 4735}
        b5: {<<: *block, at_m: 5823.75}
        b6: {<<: *block, at_m: 6912.5}
        b7: {<<: *block, at_m: 8001.25}
      detectors: *leaving
    B31: &small
      from_m: -910
      to_m: 110
      speed_kmh: 160
      markers:
        entry: {<<: *home, at_m: -910}
        exit: {<<: *home, at_m: 110}
      detectors: {d1: {at_m: -548}, d2: {at_m: -460}, d3: {at_m: -310}}
    L3: &small_large
      from_m: 110
      to_m: 9370
      speed_kmh: 160
      markers:
        b1: {<<: *block, at_m: 1198.75}
        b2: {<<: *block, at_m: 2287.5}
        b3: {<<: *block, at_m: 3376.25}
        b4: {<<: *block, at_m: 4465}
        b5: {<<: *block, at_m: 5553.75}
        b6: {<<: *block, at_m: 6642.5}
        b7: {<<: *block, at_m: 7731.25}
        entry: *entry
      detectors:
        {d1: {at_m: 398}, d2: {at_m: 485}, d3: {at_m: 710}, d4: {at_m: 9182}, d5: {at_m: 9320}}
    B42: *main
    B42_loop: *loop
    L4: *large_large
    C: *main
    C_loop: *loop
    L5: *large_large
    B43: *main
    B43_loop: *loop
    L6: *large_small
    B32: *small
    L7: *small_large
    B44: *main
    B44_loop: *loop
    L8: *large_small
    B33: *small
    L9: *small_large
    B45: *main
    B45_loop: *loop
    L10: *large_large
    B: *main
    B_loop: *loop
    out:
      from_m: 630
      to_m: 2200
      speed_kmh: 160
      markers:
        b1: {<<: *block, at_m: 1380}
      detectors: *leaving
  switches:
    A_in: {toe: in.to, normal: A.from, reverse: A_loop.from}
    A_out: {toe: L1.from, normal: A.to, reverse: A_loop.to}
    B41_in: {toe: L1.to, normal: B41.from, reverse: B41_loop.from}
    B41_out: {toe: L2.from, normal: B41.to, reverse: B41_loop.to}
    B42_in: {toe: L3.to, normal: B42.from, reverse: B42_loop.from}
    B42_out: {toe: L4.from, normal: B42.to, reverse: B42_loop.to}
    C_in: {toe: L4.to, normal: C.from, reverse: C_loop.from}
    C_out: {toe: L5.from, normal: C.to, reverse: C_loop.to}
    B43_in: {toe: L5.to, normal: B43.from, reverse: B43_loop.from}
    B43_out: {toe: L6.from, normal: B43.to, reverse: B43_loop.to}
    B44_in: {toe: L7.to, normal: B44.from, reverse: B44_loop.from}
    B44_out: {toe: L8.from, normal: B44.to, reverse: B44_loop.to}
    B45_in: {toe: L9.to, normal: B45.from, reverse: B45_loop.from}
    B45_out: {toe: L10.from, normal: B45.to, reverse: B45_loop.to}
    B_in: {toe: L10.to, normal: B.from, reverse: B_loop.from}
    B_out: {toe: out.from, normal: B.to, reverse: B_loop.to}
  joints:
    - [L2.to, B31.from]
    - [B31.to, L3.from]
    - [L6.to, B32.from]
    - [B32.to, L7.from]
    - [L8.to, B33.from]
    - [B33.to, L9.from]

stock:
  ice:
    length_m: 401.4
    max_speed_kmh: 152.38 # 160 / 1.05
    brakes: {type: lambda, percentage: 220}
    motion:
      mass_t: 982.4
      rotating_mass_pct: 4.62
      traction_kn: [[0, 544], [95, 490], [114, 435], [133, 373], [153, 326]]
      resistance: {a_n: 5240, c_n_per_kmh2: 1.46}
      deceleration: 0.6
  fast_freight:
    length_m: 500
    max_speed_kmh: 96.15 # 100 / 1.04
    brake_position: freight_P
    brakes: {type: lambda, percentage: 80}
    motion:
      mass_t: 1337
      rotating_mass_pct: 3.51
      traction_kn: [[0, 277.4], [72.1, 253], [81.7, 225.6], [91.4, 201.8], [101, 182.6]]
      resistance: {a_n: 17912, c_n_per_kmh2: 7.32}
      deceleration: 0.5
  slow_freight:
    length_m: 500
    max_speed_kmh: 85.71 # 90 / 1.05
    brake_position: freight_G
    brakes: {type: lambda, percentage: 80}
    motion:
      mass_t: 1088.2
      rotating_mass_pct: 3.38
      traction_kn: [[0, 272.1], [22.2, 263.2], [28.6, 205.7], [33.3, 176.3], [42.9, 137.1],
        [52.4, 112.2], [61.9, 95], [76.2, 77.1], [90.5, 65]]
      resistance: {a_n: 14464, c_n_per_kmh2: 6}
      deceleration: 0.5

trains:
  ice:
    stock: ice
    speed_kmh: 152.38
    path:
      - &start {track: in, at_m: -2880}
      - {track: A, at_m: 375, stop_s: 120}
      - {track: B, at_m: 375, stop_s: 120}
      - &end {track: out, at_m: 2200}
  fast_freight: {stock: fast_freight, depart: 600, speed_kmh: 96.15, path: [*start, *end]}
  slow_freight: {stock: slow_freight, depart: 1200, speed_kmh: 85.71, path: [*start, *end]}
