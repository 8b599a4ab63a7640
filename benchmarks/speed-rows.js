// The workloads of the speed benchmark, and the target of each.
import { timesAsFast } from "./entrants.js";

const VIRTUAL_BLOCK_M = 250;
const SUPPLEMENT_PCT = 7;
const GIB = 1024;

/** Ten times the work may take this many times the time and the memory. */
const TENFOLD = 13;

/** A run holds each train twice: in the timetable, and in the table of results. */
const TABLES = 2;

function withVirtualBlocks({ network, signalling }) {
  signalling.separation = "hybrid";
  for (const { to_m, markers } of Object.values(network.tracks)) {
    const { every_m, danger_point_m } = markers.block;
    for (let at_m = VIRTUAL_BLOCK_M; at_m < to_m; at_m += VIRTUAL_BLOCK_M) {
      if (at_m % every_m === 0) continue;
      markers[`virtual-${at_m}`] = { at_m, kind: "location", detector: false, danger_point_m };
    }
  }
}

function withMovingBlock({ signalling }) {
  signalling.separation = "moving";
}

function withRealRadio({ signalling }) {
  signalling.times_s = { radio: { distribution: "lognormal", mean: 1.5, sd: 0.5 } };
  signalling.radio = { loss_pct: 1 };
}

function withStrategy(strategy) {
  return (data) => {
    data.driver = { ...data.driver, strategy };
    for (const train of Object.values(data.trains)) train.supplement_pct = SUPPLEMENT_PCT;
  };
}

/** Rounded up, so that a near miss does not read as the target. */
function timesAsMuch(more, less) {
  return more === null || less === null ? null : Math.ceil((100 * more) / less) / 100;
}

// A target takes a row's figures and those of its base row. A `figure` of null was not measured.
const atLeast = (what, figure, least) => ({ what, figure, at_least: least });
const atMost = (what, figure, most) => ({ what, figure, at_most: most });

const beatsSumo = (times) => (own) => [atLeast("times SUMO's best", own.ratio, times)];

const halfTheRate = (own, base) => [atLeast("of the rate without", timesAsFast(own, base), 0.5)];

const nationalDay = (times) => (own) => [
  ...beatsSumo(times)(own),
  atMost("MiB", own.peak_mib, GIB - 1),
];

const costsAtMost = (most) => (own, base) => [
  atMost("times the time", timesAsMuch(own.cpu_s, base.cpu_s), most),
];

const none = () => [];

const tenfold = (own, base) => [
  atMost("times the time", timesAsMuch(own.cpu_s, base.cpu_s), TENFOLD),
  atMost("times the memory", timesAsMuch(own.peak_mib, base.peak_mib), TENFOLD),
];

const growsWithTable = (own, base) => {
  const growth = (key) => (own[key] === null ? null : Math.max(own[key] - base[key], 1));
  const times = timesAsMuch(growth("peak_mib"), growth("table_mib"));
  return [atMost("times the table's growth", times, TABLES)];
};

/** `scale` below 1 shrinks every workload, to try the benchmark out. */
export function workloadsAt(scale) {
  const hoursOf = (hours) => Math.max(Number((hours * scale).toFixed(2)), 0.5);
  const corridors = (count, km, hours) => ({
    kind: "corridors",
    corridors: Math.ceil(count * scale),
    km,
    hours: hoursOf(hours),
  });
  const [km, hours] = [Math.max(Math.round(10_000 * scale), 100), hoursOf(24)];
  const trains = Math.ceil((km * hours) / 24);
  const network = (wider, longer) => ({
    kind: "network",
    km: Math.max(km * wider, 100),
    trains: Math.ceil(trains * wider * longer),
    hours: hours * longer,
    seed: 1,
  });
  const [small, large] = [corridors(10, 100, 8), corridors(100, 100, 8)];

  const queue = (trains) => ({ kind: "overloaded", trains: Math.ceil(trains * scale) });

  // The small sizes have no target against SUMO, since the start of a run weighs too much in them.
  const onCorridors = (workload, size, beats) =>
    [
      { name: `corridors${size}`, targets: beats(15) },
      {
        name: `log${size}`,
        outputs: "summary,occupancy",
        base: `corridors${size}`,
        targets: halfTheRate,
      },
      { name: `virtual${size}`, change: withVirtualBlocks, targets: beats(5) },
      { name: `moving${size}`, change: withMovingBlock, targets: beats(5) },
    ].map((row) => ({ ...row, workload }));
  const quick = [
    ...onCorridors(small, "", () => none),
    { name: "network-small", workload: network(0.2, 1), targets: none },
    { name: "radio-small", workload: network(0.2, 1), change: withRealRadio, targets: none },
    { name: "queue", workload: queue(200), targets: none },
  ];
  return {
    quick,
    rows: [
      ...quick,
      ...Object.entries({ timetable: 1.5, eco: 3 }).map(([strategy, most]) => ({
        name: strategy,
        workload: network(0.2, 1),
        change: withStrategy(strategy),
        base: "network-small",
        targets: costsAtMost(most),
      })),
      ...onCorridors(large, "-large", beatsSumo),
      { name: "network", workload: network(1, 1), table: true, targets: nationalDay(7) },
      { name: "radio", workload: network(1, 1), change: withRealRadio, targets: nationalDay(5) },
      { name: "queue-x10", workload: queue(2000), base: "queue", targets: tenfold },
      { name: "network-x10", workload: network(10, 1), base: "network", targets: tenfold },
      {
        name: "hours-x10",
        workload: network(1, 10),
        table: true,
        base: "network",
        targets: growsWithTable,
      },
    ],
    // SUMO is fastest on a small network, run for long enough that its start does not count.
    sumo: [
      { name: "sumo-short", workload: corridors(1, 30, 48) },
      { name: "sumo-single", workload: corridors(1, 100, 24) },
      { name: "sumo", workload: small },
      { name: "sumo-large", workload: large, slow: true },
    ],
  };
}

/** "missed" if any target is, and "met" only if all were measured and are. */
export function verdictOf(targets) {
  const measured = targets.filter(({ figure }) => figure !== null);
  const misses = ({ figure, at_least = -Infinity, at_most = Infinity }) =>
    figure < at_least || figure > at_most;
  if (measured.some(misses)) return "missed";
  return measured.length === targets.length ? "met" : "not measured";
}
