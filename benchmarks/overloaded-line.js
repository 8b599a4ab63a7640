// A single track with one loop, which is offered more trains than it can take. They queue outside.
const EVERY_S = 300;

function line() {
  return {
    to_m: 6000,
    speed_kmh: 100,
    markers: { block: { every_m: 1450, facing: "both", danger_point_m: 50 } },
    balises: { group: { every_m: 500 } },
  };
}

function stationTrack() {
  const marker = (at_m, facing) => ({ at_m, facing, danger_point_m: 20 });
  return {
    to_m: 600,
    speed_kmh: 60,
    markers: { east: marker(550, "forward"), west: marker(50, "backward") },
    balises: { group: { every_m: 200 } },
  };
}

export function overloadedLine({ trains }) {
  const ends = [
    { track: "west", at_m: 0 },
    { track: "east", at_m: 6000 },
  ];
  const stream = (path) => ({
    stock: "railcar",
    path,
    repeat: { every_s: EVERY_S, count: Math.ceil(trains / 2) },
  });
  return {
    format: "etcsim/1",
    network: {
      tracks: { west: line(), east: line(), main: stationTrack(), loop: stationTrack() },
      switches: {
        1: { toe: "west.to", normal: "main.from", reverse: "loop.from" },
        2: { toe: "east.from", normal: "main.to", reverse: "loop.to" },
      },
    },
    stock: {
      railcar: {
        length_m: 100,
        max_speed_kmh: 100,
        motion: { acceleration: 0.6, deceleration: 0.7 },
        brakes: { type: "lambda", percentage: 150 },
      },
    },
    trains: { eastward: stream(ends), westward: stream(ends.toReversed()) },
  };
}
