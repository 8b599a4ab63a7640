// A working is all that one set of vehicles runs: a train, and the trains that it forms in turn.
// It is given one path, so that its platform is held between them and no deadlock arises there.
import { travelled } from "../../../infrastructure/path.js";
import type { Track } from "../../../infrastructure/network.js";
import { cached } from "../../../kernel/cached.js";
import type { Metres } from "../../../kernel/units.js";
import type { Stock } from "../../../timetable/stock.js";
import { Findings } from "../../findings.js";
import type { PlaceSpec, TrainSpec } from "../../schema/train.js";
import type { Infrastructure } from "../network.js";
import { compileCalls } from "./calling-patterns.js";
import { keyOf, type ListedTrain, type TrainList } from "./repetitions.js";

export interface Working {
  readonly trains: readonly ListedTrain[];
  /** That of its first train, with the places of all. A train's first place is the last of the one before. */
  readonly spec: TrainSpec;
}

/** A train may be said to start this far from the vehicles that form it. */
const NEAR: Metres = 50;

function formerOf(train: ListedTrain, list: TrainList): ListedTrain | undefined {
  const { formed_by: formation } = train.spec;
  if (!formation) return undefined;
  const later = train.change?.formed_by ? 0 : train.number - (formation.from ?? 1);
  const key = keyOf(train, "formed_by", "train");
  return list.has(formation.train, key) && later >= 0
    ? list.find(formation.train, later, key)
    : undefined;
}

function objectionTo({ name, spec, shift }: ListedTrain, former: ListedTrain): string | undefined {
  if (spec.stock !== former.spec.stock)
    return `"${name}" has stock "${spec.stock}", but "${former.name}" has "${former.spec.stock}"`;
  if (spec.placed || spec.speed_kmh > 0)
    return `"${name}" starts where "${former.name}" ends, so it is not placed and has no speed_kmh`;
  if (spec.depart > 0 && spec.depart + shift < former.spec.depart + former.shift)
    return `"${name}" would depart before "${former.name}", which forms it`;
  return undefined;
}

/** The trains of each set of vehicles in their order, by the first's place in the scenario. */
export function chainsOf(list: TrainList, findings: Findings): ListedTrain[][] {
  const next = new Map<ListedTrain, ListedTrain>();
  const formed = new Set<ListedTrain>();
  const complain = (train: ListedTrain, message: string): void => {
    const key = keyOf(train, "formed_by");
    if (!findings.faulty(...key)) findings.error(key, message);
  };
  const unformed = new Set<string>();
  for (const train of list.all) {
    const { formed_by: formation } = train.spec;
    const former = formerOf(train, list);
    if (!former) {
      const key = keyOf(train, "formed_by");
      const wanted = formation && train.number >= (formation.from ?? 1);
      if (!wanted || unformed.has(train.entry) || findings.faulty("trains")) continue;
      unformed.add(train.entry);
      findings.warn(key, `no train is left to form "${train.name}", so it has vehicles of its own`);
      continue;
    }
    const rival = next.get(former);
    if (rival)
      complain(train, `"${former.name}" would form both "${rival.name}" and "${train.name}"`);
    else {
      next.set(former, train);
      formed.add(train);
    }
  }
  const from = (first: ListedTrain): ListedTrain[] => {
    const chain = [first];
    for (let train = next.get(first); train && train !== first; train = next.get(train))
      chain.push(train);
    for (const train of chain) formed.delete(train);
    return chain;
  };
  const chains = list.all.filter((train) => !formed.has(train)).map(from);
  for (const train of formed) {
    const names = [...from(train), train].map(({ name }) => `"${name}"`);
    complain(train, `the trains form each other in a circle: ${names.join(" forms ")}`);
  }
  for (const chain of chains) {
    for (let i = 1; i < chain.length; i++) {
      const objection = objectionTo(chain[i], chain[i - 1]);
      if (objection) complain(chain[i], objection);
    }
  }
  return chains;
}

interface Standing {
  readonly track: Track | undefined;
  readonly from: Metres;
  readonly to: Metres;
  readonly platform?: string;
}

/** Joins the paths of trains that form each other. Each must be sound by itself. */
export class Joiner {
  private readonly joints = new Map<TrainSpec, Map<TrainSpec, PlaceSpec | undefined>>();

  constructor(
    private readonly infrastructure: Infrastructure,
    private readonly findings: Findings,
  ) {}

  join(trains: readonly ListedTrain[], stock: Stock): Working | undefined {
    const [{ spec }] = trains;
    if (trains.length === 1) return { trains, spec };
    const path = [...spec.path];
    for (let i = 1; i < trains.length; i++) {
      const [former, train] = [trains[i - 1], trains[i]];
      const known = cached(
        this.joints,
        former.spec,
        () => new Map<TrainSpec, PlaceSpec | undefined>(),
      );
      if (!known.has(train.spec)) known.set(train.spec, this.jointOf(former, train, stock));
      const joint = known.get(train.spec);
      if (!joint) return undefined;
      path.splice(-1, 1, joint, ...train.spec.path.slice(1));
    }
    return { trains, spec: { ...spec, path } };
  }

  /** The stop between two trains, at which the vehicles reverse if that is their shorter way on. */
  private jointOf(former: ListedTrain, train: ListedTrain, stock: Stock): PlaceSpec | undefined {
    const [before, after] = [former.spec.path, train.spec.path];
    const place = this.commonPlace(before[before.length - 1], after[0], stock.length);
    const ways = (place ? [false, true] : []).flatMap((reverse) => {
      const extra_dwell_s = after[0].extra_dwell_s ?? place?.extra_dwell_s;
      const on_sight = !reverse && Boolean(place?.on_sight);
      const joint = {
        ...place,
        stop_s: 0,
        extra_dwell_s,
        exit: "closed" as const,
        reverse,
        on_sight,
      };
      const spec = { ...former.spec, path: [...before.slice(0, -1), joint, ...after.slice(1)] };
      const owner = { name: train.name, home: [] };
      const calls = compileCalls(owner, spec, stock, this.infrastructure, new Findings());
      const end = calls?.places.at(-1);
      return calls && end ? { joint, length: travelled(calls.path, end.position) } : [];
    });
    const best = ways.sort((a, b) => a.length - b.length).at(0);
    if (best) return best.joint;
    this.findings.error(
      keyOf(train, "formed_by"),
      place
        ? `"${train.name}" cannot get to its next place from where "${former.name}" stands`
        : `"${train.name}" does not start where "${former.name}" ends`,
    );
    return undefined;
  }

  private commonPlace(end: PlaceSpec, start: PlaceSpec, length: Metres): PlaceSpec | undefined {
    if (end.station !== undefined && start.station !== undefined) {
      const platform = end.platform ?? start.platform;
      const same = end.station === start.station && platform === (start.platform ?? platform);
      return same ? { ...end, platform } : undefined;
    }
    const reach = length + NEAR;
    const starts = this.standingAt(start);
    const shared = this.standingAt(end).find(({ track, from, to }) =>
      starts.some((it) => it.track === track && it.from <= to + reach && it.to >= from - reach),
    );
    return shared && { ...end, platform: shared.platform };
  }

  private standingAt({ station, platform, track = "", at_m = 0 }: PlaceSpec): Standing[] {
    const { stations, tracks } = this.infrastructure;
    if (station === undefined) return [{ track: tracks.get(track), from: at_m, to: at_m }];
    return [...(stations.get(station)?.values() ?? [])]
      .filter(({ name }) => name === (platform ?? name))
      .map((each) => ({ track: each.track, from: each.from, to: each.to, platform: each.name }));
  }
}
