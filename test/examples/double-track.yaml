# Two plain tracks with one train each. Either alone has a headway of 121.6 s, and so have both.
network:
  tracks:
    up:   {to_m: 20000, speed_kmh: 160, markers: {b: {every_m: 2000, danger_point_m: 100}}, balises: {g: {every_m: 500}}}
    down: {to_m: 20000, speed_kmh: 160, markers: {b: {every_m: 2000, danger_point_m: 100}}, balises: {g: {every_m: 500}}}
stock:
  unit: {length_m: 200, max_speed_kmh: 160, integrity: true, motion: {acceleration: 0.5, deceleration: 0.6}, brakes: {type: lambda, percentage: 150}}
trains:
  up:   {stock: unit, speed_kmh: 160, path: [{track: up, at_m: 0}, {track: up, at_m: 20000}]}
  down: {stock: unit, speed_kmh: 160, path: [{track: down, at_m: 0}, {track: down, at_m: 20000}]}
