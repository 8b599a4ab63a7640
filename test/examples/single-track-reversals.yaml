# Two trains that reverse, and one that runs through, on single track with very long sections.
network:
  tracks:
    L1: {from_m: 0, to_m: 6211, speed_kmh: 60, markers: {m5: {at_m: 3051, facing: backward, danger_point_m: 0}}}
    B2: {from_m: 0, to_m: 450, speed_kmh: 40}
    B3: {from_m: 0, to_m: 450, speed_kmh: 40}
    M4: {from_m: 85978, to_m: 86478, speed_kmh: 80}
    P5: {from_m: 0, to_m: 500, speed_kmh: 40}
    L6: {from_m: 0, to_m: 6877, speed_kmh: [[0, 160], [1016, 30], [3206, 120], [4594, 30]], markers: {m2: {at_m: 200, facing: backward, danger_point_m: 100}}}
    M7: {from_m: 0, to_m: 500, speed_kmh: 80, markers: {m1: {at_m: 450, facing: forward, danger_point_m: 40}, m2: {at_m: 50, facing: backward, danger_point_m: 40}}}
    P8: {from_m: 0, to_m: 500, speed_kmh: 60}
    L9: {from_m: 83885.8, to_m: 91272.8, speed_kmh: 80, markers: {}}
    L10: {from_m: 0, to_m: 6161, speed_kmh: [[0, 60], [989, 30], [2259, 30], [3734, 120], [5946, 140]], markers: {}}
    L11: {from_m: 78801.5, to_m: 84090.5, speed_kmh: 120}
    B12: {from_m: 0, to_m: 1000, speed_kmh: 40}
    B13: {from_m: 0, to_m: 1000, speed_kmh: 40}
    L14: {from_m: 78343, to_m: 79885, speed_kmh: 120}
  switches:
    W1: {toe: L1.to, normal: B2.from, reverse: B3.from, reverse_speed_kmh: 40}
    W2: {toe: L1.from, normal: M4.from, reverse: P5.from, reverse_speed_kmh: 80}
    W3: {toe: L6.from, normal: M4.to, reverse: P5.to, reverse_speed_kmh: 40}
    W4: {toe: L6.to, normal: M7.from, reverse: P8.to, reverse_speed_kmh: 50}
    W5: {toe: L9.from, normal: M7.to, reverse: P8.from, reverse_speed_kmh: 60}
    W6: {toe: L9.to, normal: L10.from, reverse: L11.from, reverse_speed_kmh: 50}
    W7: {toe: L10.to, normal: B12.to, reverse: B13.from, reverse_speed_kmh: 50}
  joints: [[L11.to, L14.from]]
  stations:
    T1: {platforms: {"1": {track: B2, from_m: 80, to_m: 390}, "2": {track: B3, from_m: 80, to_m: 390}}}
    S3: {platforms: {"1": {track: M7, from_m: 70, to_m: 430}, "2": {track: P8, from_m: 70, to_m: 430}}}
    T4: {platforms: {"1": {track: B12, from_m: 60, to_m: 920}, "2": {track: B13, from_m: 80, to_m: 940}}}
stock:
  k1: {length_m: 200, max_speed_kmh: 160, integrity: true, motion: {acceleration: 0.28, deceleration: 0.54}, brakes: {type: gamma, a_emergency: 1.22, a_service: 0.78, kdry: 0.8, kwet: 0.9, t_emergency_s: 1.93, t_service_s: 3.14}}
  k2: {length_m: 120, max_speed_kmh: 120, integrity: true, motion: {mass_t: 216, max_force_kn: 114, power_kw: 2378, deceleration: 0.44, resistance: {a_n: 2592, c_n_per_kmh2: 1.13}}, brakes: {type: gamma, a_emergency: 1.32, a_service: 0.67, kdry: 0.8, kwet: 0.9, t_emergency_s: 1.06, t_service_s: 4.05}}
trains:
  t1: {stock: k2, depart: 22419, path: [{station: T1}, {station: S3, stop_s: 184, reverse: true}, {station: T1}], priority: 1}
  t2: {stock: k1, depart: 22011, path: [{station: T4}, {station: T1, stop_s: 214, reverse: true}, {station: T4}]}
  t3: {stock: k2, depart: 21775, path: [{track: L14, at_m: 79885}, {station: T1}]}
odometry: {error: none}
signalling: {separation: moving}
dispatching: {ways: shortest}
