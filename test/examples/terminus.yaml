# Each train stands 300 s at one of two platforms, and another comes every 260 s. None is hindered.
name: Two-platform terminus
network:
  tracks:
    in:  {to_m: 3000, speed_kmh: 80, markers: {b: {every_m: 500, danger_point_m: 50}, home: {at_m: 2900, danger_point_m: 50}}, balises: &b {g: {every_m: 100}}}
    out: {to_m: 3000, speed_kmh: 80, markers: {b: {every_m: 500, facing: backward, danger_point_m: 50}}, detectors: {t: {at_m: 2950}}, balises: *b}
    a: {to_m: 100, speed_kmh: 60, detectors: {t: {at_m: 50}}}
    b: {to_m: 100, speed_kmh: 60, detectors: {t: {at_m: 50}}}
    x1: {to_m: 50, speed_kmh: 40}
    x2: {to_m: 50, speed_kmh: 40}
    y1: {to_m: 50, speed_kmh: 40}
    y2: {to_m: 50, speed_kmh: 40}
    p1: &p {to_m: 350, speed_kmh: 60, markers: {exit: {at_m: 60, facing: backward, danger_point_m: 30}}, balises: {g: {every_m: 50}}}
    p2: *p
  switches:
    s1: {toe: in.to, normal: a.from, reverse: x1.from}
    s2: {toe: out.to, normal: b.from, reverse: y1.from}
    s3: {toe: p1.from, normal: a.to, reverse: y2.to}
    s4: {toe: p2.from, normal: b.to, reverse: x2.to}
  diamonds: {d: {first: [x1.to, x2.from], second: [y1.to, y2.from]}}
  buffer_stops: [p1.to, p2.to]
  stations: {End: {platforms: {"1": {track: p1, from_m: 90, to_m: 300}, "2": {track: p2, from_m: 90, to_m: 300}}}}
stock:
  emu: {length_m: 200, max_speed_kmh: 140, integrity: true, motion: {acceleration: 1, deceleration: 0.9}, brakes: {type: lambda, percentage: 150}}
trains:
  s:
    stock: emu
    speed_kmh: 80
    path: [{track: in, at_m: 0}, {station: End, stop_s: 300, reverse: true}, {track: out, at_m: 0}]
    repeat: {every_s: 260, count: 12}
