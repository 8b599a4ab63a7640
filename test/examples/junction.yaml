# A double track with loops and a flat junction. Compressed, the 12 trains of each track take 3637 s.
name: Aden-Brook-Cross
network:
  tracks:
    u1:
      to_m: 19500
      speed_kmh: 160
      gradient_permille: [[0, 0], [9000, 6], [15000, 0]]
      markers: {b: {every_m: 2000, danger_point_m: 50}, entry: {at_m: 19200, danger_point_m: 50}}
      balises: {g: {every_m: 400}}
    um:
      from_m: 19500
      to_m: 20500
      speed_kmh: 160
      markers: {exit: {at_m: 20400, danger_point_m: 50, release_speed_kmh: 20}}
      detectors: {t: {at_m: 19560}}
      balises: {g: {every_m: 150}}
    ul:
      from_m: 19500
      to_m: 20500
      speed_kmh: 60
      markers: {exit: {at_m: 20400, danger_point_m: 50, release_speed_kmh: 20}}
      detectors: {t: {at_m: 19560}}
      balises: {g: {every_m: 150}}
    u2:
      from_m: 20500
      to_m: 33000
      speed_kmh: 160
      gradient_permille: [[20500, 0], [23000, -5], [29000, 0]]
      markers: {b: {every_m: 2000, danger_point_m: 50}}
      detectors: {t: {at_m: 20560}}
      balises: {g: {every_m: 400}}
    u3:
      from_m: 33000
      to_m: 40000
      speed_kmh: 160
      markers: {b: {every_m: 2000, danger_point_m: 50}}
      detectors: {t: {at_m: 33200}}
      balises: {g: {every_m: 400}}
    bx:
      from_m: 0
      to_m: 100
      speed_kmh: 80
      detectors: {t: {at_m: 50}}
    bu:
      from_m: 100
      to_m: 3000
      speed_kmh: 80
      detectors: {t: {at_m: 200}}
      markers: {b: {at_m: 1500, danger_point_m: 50}}
      balises: {g: {every_m: 400}}
    bd:
      from_m: 0
      to_m: 3000
      speed_kmh: 80
      markers: {b: {at_m: 1700, facing: backward, danger_point_m: 50}, j: {at_m: 300, facing: backward, danger_point_m: 50}}
      balises: {g: {every_m: 400}}
    d4:
      from_m: 33100
      to_m: 40000
      speed_kmh: 160
      markers: {b: {every_m: 2000, facing: backward, danger_point_m: 50}, j: {at_m: 33400, facing: backward, danger_point_m: 50}}
      balises: {g: {every_m: 400}}
    d3:
      from_m: 32900
      to_m: 33100
      speed_kmh: 160
    d2:
      from_m: 20500
      to_m: 32900
      speed_kmh: 160
      gradient_permille: [[20500, 0], [23000, -5], [29000, 0]]
      markers: {b: {every_m: 1950, facing: backward, danger_point_m: 50}, entry: {at_m: 20800, facing: backward, danger_point_m: 50}}
      detectors: {t: {at_m: 32800}}
      balises: {g: {every_m: 400}}
    dm:
      from_m: 19500
      to_m: 20500
      speed_kmh: 160
      markers: {exit: {at_m: 19600, facing: backward, danger_point_m: 50, release_speed_kmh: 20}}
      detectors: {t: {at_m: 20440}}
      balises: {g: {every_m: 150}}
    dl:
      from_m: 19500
      to_m: 20500
      speed_kmh: 60
      markers: {exit: {at_m: 19600, facing: backward, danger_point_m: 50, release_speed_kmh: 20}}
      detectors: {t: {at_m: 20440}}
      balises: {g: {every_m: 150}}
    d1:
      to_m: 19500
      speed_kmh: 160
      gradient_permille: [[0, 0], [9000, 6], [15000, 0]]
      markers: {b: {every_m: 2000, facing: backward, danger_point_m: 50}}
      detectors: {t: {at_m: 19440}}
      balises: {g: {every_m: 400}}
  switches:
    U1: {toe: u1.to, normal: um.from, reverse: ul.from, reverse_speed_kmh: 60}
    U2: {toe: u2.from, normal: um.to, reverse: ul.to, reverse_speed_kmh: 60}
    D1: {toe: d1.to, normal: dm.from, reverse: dl.from, reverse_speed_kmh: 60}
    D2: {toe: d2.from, normal: dm.to, reverse: dl.to, reverse_speed_kmh: 60}
    J1: {toe: u2.to, normal: u3.from, reverse: bx.from, reverse_speed_kmh: 80}
    J2: {toe: d2.to, normal: d3.from, reverse: bd.from, reverse_speed_kmh: 80}
  diamonds:
    X: {first: [d3.to, d4.from], second: [bx.to, bu.from]}
  stations:
    Aden: {platforms: {"1": {track: u1, from_m: 7500, to_m: 7800}, "2": {track: d1, from_m: 8200, to_m: 8500}}}
    Brook: {platforms: {"1": {track: um, from_m: 20000, to_m: 20350}, "2": {track: dm, from_m: 19650, to_m: 20000}, "3": {track: ul, from_m: 20000, to_m: 20350}, "4": {track: dl, from_m: 19650, to_m: 20000}}}
    Cross: {platforms: {"1": {track: u2, from_m: 32000, to_m: 32300}, "2": {track: d2, from_m: 32000, to_m: 32300}}}
stock:
  ic:
    length_m: 250
    max_speed_kmh: 160
    integrity: true
    brakes: {type: lambda, percentage: 180}
    motion: {mass_t: 500, power_kw: 6400, max_force_kn: 300, resistance: {a_n: 9000, b_n_per_kmh: 80, c_n_per_kmh2: 1.6}, deceleration: 0.55}
  re:
    length_m: 150
    max_speed_kmh: 140
    integrity: true
    brakes: {type: lambda, percentage: 160}
    motion: {mass_t: 260, power_kw: 4000, max_force_kn: 260, resistance: {a_n: 4000, b_n_per_kmh: 40, c_n_per_kmh2: 0.8}, deceleration: 0.7}
  fr:
    length_m: 650
    max_speed_kmh: 100
    brake_position: freight_P
    brakes: {type: lambda, percentage: 80}
    motion: {mass_t: 1600, power_kw: 5600, max_force_kn: 300, resistance: {a_n: 22000, b_n_per_kmh: 15, c_n_per_kmh2: 5.2}, deceleration: 0.3}
trains:
  icU:
    stock: ic
    depart: 07:08
    speed_kmh: 160
    priority: 2
    path: [{track: u1, at_m: 0}, {track: um}, {track: u3, at_m: 40000}]
    repeat: {every_s: 1800, count: 4}
  reU:
    stock: re
    depart: 07:00
    speed_kmh: 140
    priority: 1
    path: [{track: u1, at_m: 0}, {station: Aden, stop_s: 45, depart: 07:05:00}, {station: Brook, platform: "3", stop_s: 45, depart: 07:17:30}, {station: Cross, stop_s: 45, depart: 07:25:30}, {track: bu, at_m: 3000}]
    repeat: {every_s: 1800, count: 4}
  frU:
    stock: fr
    depart: 07:13
    speed_kmh: 100
    path: [{track: u1, at_m: 0}, {track: um}, {track: u3, at_m: 40000}]
    repeat: {every_s: 1800, count: 4}
  icD:
    stock: ic
    depart: 07:23
    speed_kmh: 160
    priority: 2
    path: [{track: d4, at_m: 40000}, {track: dm}, {track: d1, at_m: 0}]
    repeat: {every_s: 1800, count: 4}
  reD:
    stock: re
    depart: 07:14
    speed_kmh: 80
    priority: 1
    path: [{track: bd, at_m: 3000}, {station: Cross, stop_s: 45, depart: 07:18:30}, {station: Brook, platform: "4", stop_s: 45, depart: 07:32:30}, {station: Aden, stop_s: 45, depart: 07:40:30}, {track: d1, at_m: 0}]
    repeat: {every_s: 1800, count: 4}
  frD:
    stock: fr
    depart: 07:29
    speed_kmh: 100
    path: [{track: d4, at_m: 40000}, {track: dm}, {track: d1, at_m: 0}]
    repeat: {every_s: 1800, count: 4}
