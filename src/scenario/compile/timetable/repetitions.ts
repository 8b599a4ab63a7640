// Writes out each entry of the timetable as its trains, and finds the trains that others name.
import type { KeyPath } from "../../../kernel/faults.js";
import type { Seconds } from "../../../kernel/units.js";
import type { Findings } from "../../findings.js";
import type { ChangeSpec, TrainSpec } from "../../schema/train.js";
import { LARGEST_COUNT, LATEST_S } from "../../schema/values.js";
import { isBooked } from "./calling-patterns.js";

const MOST_STOPS = 10_000_000;

export interface ListedTrain {
  readonly name: string;
  readonly entry: string;
  /** Its place among all trains, from 0, and in its `repeat`, from 1. */
  readonly index: number;
  readonly number: number;
  /** The repetitions that have no change share one, whose times are too early by `shift`. */
  readonly spec: TrainSpec;
  readonly shift: Seconds;
  readonly change: ChangeSpec | undefined;
}

/** The mapping of the scenario from which a train has `key`: its entry, or its own change. */
export function homeOf({ entry, number, change }: ListedTrain, key: keyof ChangeSpec): KeyPath {
  const home = ["trains", entry];
  return change?.[key] === undefined ? home : [...home, "repeat", "changes", String(number)];
}

export function keyOf(train: ListedTrain, key: keyof ChangeSpec, ...below: KeyPath): KeyPath {
  return [...homeOf(train, key), key, ...below];
}

/**
 * Whether the trains are few enough for one run. They are counted before any is built, so a refusal
 * is quick.
 */
function checkSize(trains: ReadonlyMap<string, TrainSpec>, findings: Findings): boolean {
  let count = 0;
  let stops = 0;
  for (const [entry, { repeat, path }] of trains) {
    count += repeat?.count ?? 1;
    stops += (repeat?.count ?? 1) * path.filter(isBooked).length;
    if (count <= LARGEST_COUNT && stops <= MOST_STOPS) continue;
    findings.error(
      repeat ? ["trains", entry, "repeat", "count"] : ["trains", entry],
      `a run holds at most ${LARGEST_COUNT} trains with ${MOST_STOPS} booked stops in all`,
    );
    return false;
  }
  return true;
}

function checkRepeat(
  entry: string,
  { depart, repeat, placed }: TrainSpec,
  findings: Findings,
): void {
  if (!repeat) return;
  const home = ["trains", entry, "repeat"];
  if (depart + (repeat.count - 1) * repeat.every_s > LATEST_S)
    findings.error(home, `the last train would leave after ${LATEST_S} s`);
  if (placed && repeat.count > 1) findings.error(home, "only one train can be placed at one place");
  for (const number of repeat.changes.keys()) {
    if (/^[1-9]\d*$/.test(number) && Number(number) <= repeat.count) continue;
    findings.error(
      [...home, "changes", number],
      `there is no train "${entry}-${number}"; the trains of this entry are numbered 1 to ${repeat.count}`,
    );
  }
}

/** The times in a change are that train's own. Without a `path`, its other times follow its `depart`. */
function changed(
  spec: TrainSpec,
  shift: Seconds,
  change: ChangeSpec,
): Pick<ListedTrain, "spec" | "shift"> {
  const given = Object.entries(change).filter(
    ([, value]: [string, unknown]) => value !== undefined,
  );
  const driver = change.driver ? { ...spec.driver, ...change.driver } : spec.driver;
  const merged = { ...spec, ...Object.fromEntries(given), driver };
  const leavesOnceFormed = spec.depart === 0 && Boolean(merged.formed_by);
  const depart = change.depart ?? (leavesOnceFormed ? 0 : spec.depart + shift);
  if (change.path) return { spec: { ...merged, depart }, shift: 0 };
  if (leavesOnceFormed)
    return { spec: { ...merged, depart: depart === 0 ? 0 : depart - shift }, shift };
  return { spec: { ...merged, depart: spec.depart }, shift: depart - spec.depart };
}

export class TrainList {
  /** In the order of the scenario. Of a timetable that is too large, only each entry's first. */
  readonly all: ListedTrain[] = [];
  private readonly byName = new Map<string, ListedTrain>();
  private readonly unknown = new Set<string>();

  constructor(
    private readonly entries: ReadonlyMap<string, TrainSpec>,
    private readonly findings: Findings,
  ) {
    const fits = checkSize(entries, findings);
    for (const [entry, spec] of entries) {
      const { repeat } = spec;
      checkRepeat(entry, spec, findings);
      const count = fits && !findings.faulty("trains", entry, "repeat") ? (repeat?.count ?? 1) : 1;
      for (let number = 1; number <= count; number++) {
        const name = repeat ? `${entry}-${number}` : entry;
        const change = repeat?.changes.size ? repeat.changes.get(String(number)) : undefined;
        const shift = (number - 1) * (repeat?.every_s ?? 0);
        const own = change ? changed(spec, shift, change) : { spec, shift };
        const train = { name, entry, index: this.all.length, number, change, ...own };
        if (this.byName.has(name))
          findings.error(["trains", entry], `two trains would be called "${name}"`);
        this.byName.set(name, train);
        this.all.push(train);
      }
    }
  }

  /** Whether a name is that of a train or of an entry. If not, the key at `path` is at fault. */
  has(name: string, path: KeyPath): boolean {
    const { findings, entries, byName } = this;
    if (byName.has(name) || entries.has(name)) return true;
    const [, entry = "", number] = /^(.*)-([1-9]\d*)$/s.exec(name) ?? [];
    const count = entries.get(entry)?.repeat?.count;
    const told = JSON.stringify(path);
    if (
      this.unknown.has(told) ||
      Number(number) <= (count ?? 0) ||
      findings.faulty("trains", entry)
    )
      return false;
    this.unknown.add(told);
    if (count === undefined) findings.find(entries, name, "train", ["trains"], path);
    else findings.error(path, `there is no train "${name}"; the last is "${entry}-${count}"`);
    return false;
  }

  /**
   * The train that comes `later` repetitions after the one that `name` stands for. An entry stands
   * for its first train, and a train that is not repeated for itself every time.
   */
  find(name: string, later: number, path: KeyPath): ListedTrain | undefined {
    if (!this.has(name, path)) return undefined;
    const first = this.byName.get(name) ?? this.byName.get(`${name}-1`);
    if (!first?.spec.repeat) return first;
    const train = this.all.at(first.index + later);
    return train?.entry === first.entry ? train : undefined;
  }
}
