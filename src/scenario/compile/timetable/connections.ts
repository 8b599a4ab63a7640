// The connections of a timetable: which train waits where for which other.
import { cached } from "../../../kernel/cached.js";
import type { KeyPath } from "../../../kernel/faults.js";
import type { Connection } from "../../../timetable/booking.js";
import type { Findings } from "../../findings.js";
import { isBooked } from "./calling-patterns.js";
import { keyOf, type ListedTrain, type TrainList } from "./repetitions.js";

/** A connection at one of the places that a train lists. */
export interface ListedConnection extends Omit<Connection, "stage"> {
  readonly place: number;
}

/** A train at one of its places. */
type Visit = readonly [train: ListedTrain, place: number];

interface Wait {
  readonly at: Visit;
  readonly awaited: Visit;
  readonly key: KeyPath;
}

function leavingPlace({ spec: { path, speed_kmh } }: ListedTrain, station: string): number {
  const stands = (i: number): boolean => (i === 0 ? speed_kmh === 0 : isBooked(path[i]));
  return path.findIndex(
    (place, i) => place.station === station && i < path.length - 1 && stands(i),
  );
}

function arrivingPlace({ spec: { path } }: ListedTrain, station: string): number {
  const stands = (i: number): boolean => i === path.length - 1 || (i > 0 && isBooked(path[i]));
  return path.findIndex((place, i) => place.station === station && stands(i));
}

/**
 * A train gets to a place only after all its waits before, and those of the trains that form it.
 * This follows each wait to those that come before the awaited arrival, depth first.
 */
function checkCircles(
  waits: readonly Wait[],
  chains: readonly (readonly ListedTrain[])[],
  findings: Findings,
): void {
  const byTrain = new Map<ListedTrain, Wait[]>();
  for (const wait of waits) cached(byTrain, wait.at[0], () => []).push(wait);
  /** For each wait and each train: the last wait of the same vehicles before it. */
  const earlier = new Map<Wait | ListedTrain, Wait | undefined>();
  for (const chain of chains) {
    let last: Wait | undefined;
    for (const train of chain) {
      earlier.set(train, last);
      for (const wait of byTrain.get(train)?.sort((a, b) => a.at[1] - b.at[1]) ?? []) {
        earlier.set(wait, last);
        last = wait;
      }
    }
  }
  const before = (wait: Wait): Wait[] => {
    const [feeder, place] = wait.awaited;
    const feeders =
      byTrain.get(feeder)?.findLast(({ at }) => at[1] <= place) ?? earlier.get(feeder);
    return [feeders, earlier.get(wait)].filter((each) => each !== undefined);
  };
  const state = new Map<Wait, "open" | "done">();
  for (const first of waits) {
    for (const trail = [first]; trail.length > 0;) {
      const wait = trail[trail.length - 1];
      const next =
        state.get(wait) === "done"
          ? undefined
          : before(wait).find((each) => state.get(each) !== "done");
      state.set(wait, next ? "open" : "done");
      if (!next) trail.pop();
      else if (state.get(next) !== "open") trail.push(next);
      else {
        const circle = trail.slice(trail.indexOf(next));
        const told = circle.map(({ at, awaited }) => `"${at[0].name}" awaits "${awaited[0].name}"`);
        findings.error(
          next.key,
          `the trains await each other in a circle: ${told.join(", ")}. For a change both ways at one station, give one connection with both_ways: true`,
        );
        return;
      }
    }
  }
}

/** The connections of the trains that have any. */
export function compileConnections(
  list: TrainList,
  chains: readonly (readonly ListedTrain[])[],
  findings: Findings,
): Map<ListedTrain, ListedConnection[]> {
  const found = new Map<ListedTrain, ListedConnection[]>();
  const waits: Wait[] = [];
  for (const train of list.all) {
    train.spec.connections?.forEach((spec, i) => {
      const { station, transfer_s: transfer, wait_s: wait } = spec;
      const key = keyOf(train, "connections", i);
      const later = train.change?.connections ? 0 : train.number - 1;
      const other = list.find(spec.train, later, [...key, "train"]);
      if (!other || findings.faulty(...key)) return;
      const add = (waiting: ListedTrain, feeder: ListedTrain): Wait | undefined => {
        const [place, arrival] = [leavingPlace(waiting, station), arrivingPlace(feeder, station)];
        if (waiting === feeder)
          findings.error([...key, "train"], `"${feeder.name}" would await itself`);
        else if (place < 0)
          findings.error(
            [...key, "station"],
            `"${waiting.name}" does not leave a stop at "${station}"`,
          );
        else if (arrival < 0)
          findings.error([...key, "station"], `"${feeder.name}" does not arrive at "${station}"`);
        else {
          const connection = { place, station, feeder: feeder.name, transfer, wait };
          cached(found, waiting, () => []).push(connection);
          return { at: [waiting, place], awaited: [feeder, arrival], key };
        }
        return undefined;
      };
      const added = add(train, other);
      if (added) waits.push(added);
      if (added && spec.both_ways) add(other, train);
    });
  }
  if (waits.length > 0) checkCircles(waits, chains, findings);
  return found;
}
