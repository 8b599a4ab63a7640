// A random double track that runs east from an open end: with loops, a flat junction and a terminus.
import { marker, named, stock, track, type Dice } from "./random-railway.js";

type Keys = Record<string, unknown>;

export function randomDoubleTrack(d: Dice, separation: string) {
  const { int, pick, often, several } = d;
  const tracks: Record<string, Keys & { to_m: number }> = {};
  const [switches, diamonds, stations]: Keys[] = [{}, {}, {}];
  const [joints, buffer_stops]: unknown[][] = [[], []];
  /** "up" tracks are run with the chainage and "down" tracks against it. */
  const guarded = (name: string, length: number) => {
    tracks[name] = track(d, length, [
      marker(d, 120, { facing: "backward" }),
      marker(d, length - 120),
    ]);
  };
  const link = (name: string, to_m: number) => {
    tracks[name] = { to_m, speed_kmh: 60, detectors: often(80) ? { d: { at_m: to_m / 2 } } : {} };
  };
  for (const side of ["up", "down"]) for (const n of [0, 1, 2]) guarded(side + n, int(1500, 3500));

  const loops = often(70);
  for (const side of ["up", "down"]) {
    const [before, after] = [`${side}0.to`, `${side}1.from`];
    if (!loops) {
      joints.push([before, after]);
      continue;
    }
    const [normal, reverse] = [`${side}Main`, `${side}Loop`];
    for (const name of [normal, reverse]) guarded(name, int(800, 1100));
    switches[`${side}W`] = { toe: before, normal: `${normal}.from`, reverse: `${reverse}.from` };
    switches[`${side}E`] = { toe: after, normal: `${normal}.to`, reverse: `${reverse}.to` };
  }

  const junction = often(60);
  if (junction) {
    for (const name of ["upBranch", "downBranch"]) guarded(name, int(1500, 2500));
    link("across", 100);
    link("between", 200);
    switches.J1 = { toe: "up1.to", normal: "up2.from", reverse: "across.from" };
    switches.J2 = { toe: "down1.to", normal: "between.from", reverse: "downBranch.from" };
    diamonds.X = { first: ["between.to", "down2.from"], second: ["across.to", "upBranch.from"] };
  } else joints.push(["up1.to", "up2.from"], ["down1.to", "down2.from"]);

  const terminus = often(70);
  if (terminus) {
    for (const name of ["ta", "tb"]) link(name, 100);
    for (const name of ["x1", "x2", "y1", "y2"]) link(name, 50);
    for (const name of ["p1", "p2"]) {
      const markers = { exit: marker(d, 130, { facing: "backward" }) };
      tracks[name] = { to_m: 800, speed_kmh: 60, markers, balises: { b: { every_m: 50 } } };
      buffer_stops.push(`${name}.to`);
    }
    Object.assign(switches, {
      T1: { toe: "up2.to", normal: "ta.from", reverse: "x1.from" },
      T2: { toe: "down2.to", normal: "tb.from", reverse: "y1.from" },
      T3: { toe: "p1.from", normal: "ta.to", reverse: "y2.to" },
      T4: { toe: "p2.from", normal: "tb.to", reverse: "x2.to" },
    });
    diamonds.scissors = { first: ["x1.to", "x2.from"], second: ["y1.to", "y2.from"] };
    const platform = (name: string) => ({ track: name, from_m: 200, to_m: 700 });
    stations.End = { platforms: { 1: platform("p1"), 2: platform("p2") } };
  }

  const end = (name: string) => ({ track: name, at_m: tracks[name].to_m });
  const through = (side: string) => {
    if (!loops) return [];
    const name = side + pick("Main", "Loop");
    const at_m = side === "up" ? tracks[name].to_m - int(125, 250) : int(125, 250);
    return [{ track: name, at_m, ...(often(50) && { stop_s: int(0, 240) }) }];
  };
  const train = () => {
    const [out, home] = [
      [{ track: "up0", at_m: 0 }, ...through("up")],
      [...through("down"), { track: "down0", at_m: 0 }],
    ];
    const branch = junction && often(40);
    const platform = { station: "End", platform: pick("1", "2") };
    const far = (side: string) =>
      branch ? end(`${side}Branch`) : terminus ? platform : end(`${side}2`);
    const turns = terminus && !branch && often(70);
    const path = turns
      ? [...out, { ...platform, reverse: true, stop_s: int(0, 400) }, ...home]
      : pick([...out, far("up")], [far("down"), ...home]);
    return { stock: pick("s0", "s1"), depart: int(0, 1500), path };
  };
  return {
    network: { tracks, switches, diamonds, joints, buffer_stops, stations },
    stock: { s0: stock(d), s1: stock(d) },
    trains: named("t", several(3, 7, train)),
    signalling: {
      separation,
      times_s: {
        route_setting: int(0, 10),
        route_release: int(0, 5),
        point_throw: int(0, 8),
        report_period: int(4, 12),
      },
    },
    odometry: { error: "none" },
  };
}
