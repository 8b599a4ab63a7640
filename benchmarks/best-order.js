// Small cases of late trains, and the least total delay that any order of them gives. Every order at
// every place where one can be chosen is run, as fixed orders.
import seedrandom from "seedrandom";

const LOOP = {
  to_m: 800,
  detectors: { west: { at_m: 30 }, east: { at_m: 770 } },
  markers: {
    up: { at_m: 740, danger_point_m: 25 },
    down: { at_m: 60, facing: "backward", danger_point_m: 25 },
  },
  balises: { b: { every_m: 100 } },
};

const STOCK = Object.fromEntries(
  [
    ["fast", 200, 140, 0.6],
    ["local", 80, 100, 0.8],
    ["freight", 500, 70, 0.2],
  ].map(([name, length_m, max_speed_kmh, acceleration]) => [
    name,
    {
      length_m,
      max_speed_kmh,
      motion: { acceleration, deceleration: 0.5 },
      brakes: { type: "lambda", percentage: 140 },
    },
  ]),
);

function line(to_m) {
  return {
    to_m,
    speed_kmh: 140,
    markers: {
      block: { every_m: to_m / 3, facing: "both", danger_point_m: 50 },
      up: { at_m: to_m - 200, danger_point_m: 100 },
      down: { at_m: 200, facing: "backward", danger_point_m: 100 },
    },
    balises: { b: { every_m: 250 } },
  };
}

/** Lines "l0", "l1" and so on, with a station between each two. */
function withLoops(lengths) {
  const network = { tracks: {}, switches: {}, stations: {} };
  lengths.forEach((length, i) => {
    network.tracks[`l${i}`] = line(length);
    if (i === 0) return;
    const [main, loop] = [`main${i}`, `loop${i}`];
    Object.assign(network.tracks, {
      [main]: { ...LOOP, speed_kmh: 140 },
      [loop]: { ...LOOP, speed_kmh: 60 },
    });
    network.switches[`w${i}`] = {
      toe: `l${i - 1}.to`,
      normal: `${main}.from`,
      reverse: `${loop}.from`,
    };
    network.switches[`e${i}`] = { toe: `l${i}.from`, normal: `${main}.to`, reverse: `${loop}.to` };
    const platform = (track) => ({ track, from_m: 200, to_m: 600 });
    network.stations[`S${i}`] = { platforms: { 1: platform(main), 2: platform(loop) } };
  });
  return network;
}

/** Each gives a network, the path of a train, and the tracks on which an order can be chosen. */
const LAYOUTS = {
  junction({ int }) {
    const tracks = { a: line(4500), b: line(4500), on: line(3000 * int(2, 5)) };
    const network = {
      tracks,
      switches: { j: { toe: "on.from", normal: "a.to", reverse: "b.to" } },
    };
    const pathOf = (i) => [
      { track: i % 2 ? "b" : "a", at_m: 0 },
      { track: "on", at_m: tracks.on.to_m },
    ];
    return { network, pathOf, places: ["on", "a", "b"], count: 4, spread: 300 };
  },

  "single track"({ int }) {
    const lengths = [0, 1, 2].map(() => 3000 * int(1, 3));
    const pathOf = (i, stops) => {
      const calls = [1, 2].map((n) => ({
        station: `S${n}`,
        platform: i % 2 ? 2 : 1,
        ...(stops && { stop_s: 40 }),
      }));
      const path = [{ track: "l0", at_m: 0 }, ...calls, { track: "l2", at_m: lengths[2] }];
      return i % 2 ? path.reverse() : path;
    };
    return {
      network: withLoops(lengths),
      pathOf,
      places: ["l0", "l1", "l2"],
      count: 3,
      spread: 900,
    };
  },

  overtaking({ int }) {
    const lengths = [3000 * int(1, 3), 3000 * int(3, 6)];
    const pathOf = (_, stops, stock) => [
      { track: "l0", at_m: 0 },
      { station: "S1", platform: stock === "fast" ? 1 : 2, ...(stops && { stop_s: 40 }) },
      { track: "l1", at_m: lengths[1] },
    ];
    return { network: withLoops(lengths), pathOf, places: ["l0", "l1"], count: 4, spread: 900 };
  },
};

export const KINDS = Object.keys(LAYOUTS);

export function smallCase(kind, seed) {
  const random = seedrandom.alea(`${kind} ${seed}`);
  const int = (low, high) => low + Math.floor(random() * (high - low + 1));
  const { network, pathOf, places, count, spread } = LAYOUTS[kind]({ int });
  const trains = {};
  for (let i = 0; i < count; i++) {
    const stock = Object.keys(STOCK)[int(0, 2)];
    trains[`t${i}`] = { stock, depart: int(0, spread), path: pathOf(i, stock === "local", stock) };
  }
  return { scenario: { network, stock: STOCK, trains, odometry: { error: "none" } }, places };
}

function permutations(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item, i) =>
    permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
  );
}

export function totalDelay(run, scenario, dispatching) {
  const { status, trains } = run({ ...scenario, dispatching });
  if (status !== "completed") throw new Error(`a small case ended as ${status}`);
  return trains.reduce((sum, { delay_s }) => sum + delay_s, 0);
}

/** `run` is that of the library. An order that cannot be run is refused, and ends its branch of the search. */
export function leastDelay(run, { scenario, places }) {
  const passes = (track) => (name) =>
    !["a", "b"].includes(track) || scenario.trains[name].path[0].track === track;
  const search = (orders, [track, ...rest]) => {
    let delay;
    try {
      delay = totalDelay(run, scenario, { orders });
    } catch (error) {
      if (error.name === "Error") throw error;
      return Infinity;
    }
    if (track === undefined) return delay;
    const all = permutations(Object.keys(scenario.trains).filter(passes(track)));
    return Math.min(
      ...all.map((trains) => search({ ...orders, [track]: { track, at_m: 1500, trains } }, rest)),
    );
  };
  return search({}, places);
}
