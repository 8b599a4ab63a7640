// A few trains of a compressed timetable, on the path of one of them.
import { arrangementOf } from "../../analysis/compressed-timetable.js";
import { criticalSection, type Compression } from "../../analysis/compression.js";
import { criticalName } from "../../analysis/headway.js";
import type { Headways } from "../../analysis/headways.js";
import { contactOf, stairwayOf, type Contact, type Stairway } from "../../analysis/stairway.js";
import type { Link } from "../../analysis/train-order.js";
import type { Slot } from "../../analysis/lone-run.js";
import { clamp, type Seconds } from "../../kernel/units.js";
import type { Service } from "../../train/service.js";

export interface Stairways {
  /** The service along whose path the stairways are drawn. */
  readonly guide: Service;
  readonly trains: readonly Stairway[];
  /** How many trains the timetable has on this path. */
  readonly of: number;
  readonly contacts: readonly Contact[];
  /** A contact of two stairways in the critical section of this group of trains. */
  readonly critical: Contact | undefined;
}

const FEWEST_TRAINS = 3;
const MOST_TRAINS = 8;
const TOUCHING: Seconds = 0.005;

/** A train that is drawn. The timetable repeats, and `round` counts its repetitions from 0. */
interface Shown {
  readonly slot: Slot;
  readonly round: number;
  readonly name: string;
}

/** The trains to draw: one more than there are entries, as early as still shows the pair that binds. */
function shownOf(slots: readonly Slot[], guide: Slot, binding: Link | undefined): Shown[] {
  const entries = new Set(slots.map(({ service }) => service.entry)).size;
  const count = clamp(entries + 1, FEWEST_TRAINS, MOST_TRAINS);
  const pair = [binding?.leader, binding?.follower].map((slot) =>
    slot ? slots.indexOf(slot) : -1,
  );
  const [leader, follower] = pair.includes(-1) ? [0, 0].fill(slots.indexOf(guide)) : pair;
  const last = binding?.wraps && !pair.includes(-1) ? follower + slots.length : follower;
  const first =
    Math.max(leader, last) < count ? 0 : leader - last < count ? Math.min(leader, last) : leader;
  return Array.from({ length: count }, (_, n) => {
    const slot = slots[(first + n) % slots.length];
    const round = Math.floor((first + n) / slots.length);
    const { name } = slot.service;
    return { slot, round, name: round > 0 ? `${name}, round ${round + 1}` : name };
  });
}

/** For a follower that is not in the picture, the leader's step that holds it back. */
function holding(
  leader: Stairway | undefined,
  { constraint, follower }: Link,
): Contact | undefined {
  return leader && constraint && contactOf(leader, follower.service.name, constraint.headway);
}

/**
 * `lines` are compressions, the busiest first. Unless an `entry` of `trains` is named, the path is
 * that of the train that binds.
 */
export function stairwaysOf(
  lines: readonly Compression[],
  headways: Headways,
  entry?: string,
): Stairways {
  const isChosen = ({ service }: Slot): boolean => service.entry === entry;
  const compression = lines.find(({ slots }) => slots.some(isChosen)) ?? lines[0];
  const { slots, period, critical, order, times } = compression;
  const section = criticalSection(compression);
  const binding = critical.find(
    ({ constraint }) => constraint && criticalName(constraint.headway) === section,
  );
  const guide = slots.find(isChosen) ?? binding?.leader ?? slots[0];
  const way = new Set(guide.kind.lone.uses.map((use) => use.section));
  const onWay = slots.filter(({ kind }) => kind.lone.uses.some((use) => way.has(use.section)));
  const shown = shownOf(onWay, guide, binding);

  const arrangement = arrangementOf(compression);
  const origin = arrangement.shift(slots.indexOf(shown[0].slot), -Infinity);
  const trains = shown.map(({ slot, round, name }) =>
    stairwayOf(headways, arrangement, slots.indexOf(slot), name, round * period - origin),
  );
  const contacts = order.links.flatMap(({ constraint, from, to, wraps, leader, follower }) => {
    if (
      !constraint ||
      times[to] + (wraps ? period : 0) - times[from] - constraint.headway.time > TOUCHING
    )
      return [];
    return shown.flatMap(({ slot, round }, a) => {
      const b = shown.findIndex((one) => one.slot === follower && one.round === round + +wraps);
      return slot === leader && b >= 0
        ? (contactOf(trains[a], trains[b].name, constraint.headway) ?? [])
        : [];
    });
  });
  return {
    guide: guide.service,
    trains,
    of: onWay.length,
    contacts,
    critical:
      contacts.find(({ headway }) => criticalName(headway) === section) ??
      (binding && holding(trains[shown.findIndex(({ slot }) => slot === binding.leader)], binding)),
  };
}
