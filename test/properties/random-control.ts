// Random disruptions and commands for a random railway.
import type { Control } from "../../src/index.js";
import {
  named,
  randomRailway,
  type Dice,
  type RandomScenario,
  type Wishes,
} from "./random-railway.js";

export function randomDisruption({ int, pick, often }: Dice, data: RandomScenario, after = 0) {
  const { tracks, switches } = data.network;
  const track = pick(...Object.keys(tracks));
  const from_m = int(0, tracks[track].to_m - 1);
  const where = {
    tracks: [track],
    ...(often(50) && { from_m, to_m: int(from_m + 1, tracks[track].to_m) }),
  };
  const from = after + int(0, 600);
  const when = pick<object>(
    { from, to: from + int(1, 900) },
    { to: from + 1 },
    { from, duration_s: { distribution: "exponential", mean: 300 } },
  );
  const kinds = [
    { kind: "speed_restriction", ...where, speed_kmh: pick(10, 40, 90) },
    { kind: "closure", ...where },
    { kind: "closure", ...where },
    { kind: "detection_failure", track, at_m: from_m, mode: pick("on_sight", "staff_responsible") },
    { kind: "radio_hole", ...where, ...(often(50) && { wait_s: 30 }) },
    { kind: "breakdown", train: pick(...Object.keys(data.trains)) },
    ...Object.keys(switches)
      .slice(int(0, 1))
      .slice(0, 1)
      .map((name) => ({ kind: "switch_failure", switch: name, detected: often(70) })),
  ];
  return { ...pick<object>(...kinds), ...when };
}

/** The trains name the tracks of loops only now and then, so that they can be sent round. */
export function disruptedRailway(d: Dice, wishes: Wishes) {
  const data = randomRailway(d, wishes);
  const stations: Record<string, { platforms: object }> = {};
  for (const [name, { to_m }] of Object.entries(data.network.tracks)) {
    const [, side, number] = /^(main|loop)(\d)$/.exec(name) ?? [];
    if (!side) continue;
    const platform = { track: name, from_m: 200, to_m: to_m - 200 };
    stations[`S${number}`] = {
      platforms: { ...stations[`S${number}`]?.platforms, [side]: platform },
    };
  }
  for (const train of Object.values(data.trains)) {
    train.path = train.path.flatMap((place) => {
      const [, number] = /^(?:main|loop)(\d)$/.exec(String(place.track)) ?? [];
      if (!number || place.reverse || place.on_sight || d.often(25)) return place;
      return "stop_s" in place ? { station: `S${number}`, stop_s: place.stop_s } : [];
    });
    if (d.often(25)) Object.assign(train, { supplement_pct: d.int(0, 20) });
  }
  return {
    ...data,
    network: { ...data.network, stations },
    dispatching: { ways: d.pick("shortest", "chosen", "live", "live") },
    disruptions: named(
      "d",
      d.several(0, 4, () => randomDisruption(d, data)),
    ),
  };
}

export type DisruptedRailway = ReturnType<typeof disruptedRailway>;

/** A command and its parameters, to be given at a moment. Many are impossible, and must be refused. */
export type Planned = readonly [time: number, command: string, ...params: unknown[]];

export function randomCommands(d: Dice, data: DisruptedRailway): Planned[] {
  const { int, pick, several } = d;
  const train = () => pick(...Object.keys(data.trains));
  const track = () => pick(...Object.keys(data.network.tracks));
  const stations = Object.keys(data.network.stations);
  const station = () => (stations.length > 0 ? pick(...stations) : "S1");
  const side = () => station().replace("S", pick("main", "loop"));
  let time = -30;
  return several(1, 12, (i): Planned => {
    time += pick(0, int(0, 30), int(0, 200));
    const name = train();
    const last = data.trains[name].path.at(-1);
    const make = pick<() => [string, ...unknown[]]>(
      () => ["hold", name],
      () => ["release", name],
      () => ["setSpeed", name, pick(null, 8, 30, 70, 200)],
      () => ["reroute", name, [{ track: side() }, last]],
      () => ["reroute", name, [{ track: side(), at_m: 400, stop_s: 20 }]],
      () => [
        "reroute",
        name,
        [{ station: station(), platform: pick("main", "loop"), stop_s: 30 }, last],
      ],
      () => [
        "order",
        { track: track(), at_m: int(0, 700), trains: [name, train(), train()].slice(0, int(2, 3)) },
      ],
      () => ["order", { track: "line0", at_m: 1000, trains: [name, train()] }],
      () => ["disrupt", `c${i}`, randomDisruption(d, data, Math.max(time, 0))],
      () => ["lift", `d${int(0, 2)}`],
    );
    return [time, ...make()];
  });
}

export function give(run: Control, [time, command, ...params]: Planned) {
  run.runUntil(time);
  return run[command](...params);
}

export function releaseAll(run: Control, data: DisruptedRailway) {
  for (const name of Object.keys(data.trains)) run.release(name);
}
