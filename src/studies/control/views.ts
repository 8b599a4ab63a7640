// The state of a run at its present moment, as a user's dispatcher is shown it. Looking changes nothing.
import { placeAt } from "../../infrastructure/path.js";
import { rounded, toKmh, type Seconds } from "../../kernel/units.js";
import type { Fleet } from "../../simulation/fleet.js";
import type { Train } from "../../simulation/train.js";
import { sectionsOf } from "../../traffic/disruption.js";
import { shownMode } from "../../train/state.js";
import type { Sample } from "../../transmission/log-events.js";
import { expectedLateness } from "./lateness.js";

/** A train that is in the network. */
export interface TrainView {
  id: string;
  /** Where its true front is. */
  track: string;
  at_m: number;
  speed_kmh: number;
  mode: Sample["mode"];
  /** The chainage of its end of authority, on `eoa_track`. Both are null where it has none. */
  eoa_m: number | null;
  /** At its next timing point, if it neither loses more time nor makes any up. */
  late_s: number;
  /** The train or the disruption that keeps it from a longer authority, or "hold". */
  waiting_for: string | null;
  eoa_track: string | null;
  held: boolean;
  /** The tracks of its path, from that of its front on. */
  path: string[];
}

/** A train that is yet to enter. */
export interface ComingTrain {
  id: string;
  /** Its first place. */
  track: string;
  at_m: number;
  /** As booked. */
  depart_s: number;
  waiting_for: string | null;
  held: boolean;
}

export interface SectionView {
  id: string;
  /** As its detection reads, which a failure also makes it. */
  occupied: boolean;
  /** The trains that are in it, and those for which it is locked. */
  trains: string[];
  locked_for: string[];
  /** The closures and the failures of detection and switches that are in force there. */
  disruptions: string[];
}

function waitingFor({ chain }: Train): string | null {
  const { obstacle, locking, guard } = chain;
  return (
    guard?.failure?.name ??
    locking.barredBy ??
    obstacle?.disruption ??
    obstacle?.trains.at(-1) ??
    null
  );
}

function viewOf(fleet: Fleet, train: Train): TrainView {
  const { clock, instructions } = fleet.world;
  const { pattern } = train.plan.movement;
  const { path } = pattern;
  const state = train.plan.stateAt(clock.now);
  const { position } = state;
  const id = train.chain.locking.runsAs;
  const { track, at } = placeAt(path, position);
  const eoa = state.authority?.end.eoa ?? Infinity;
  const end = eoa < Infinity ? placeAt(path, eoa) : undefined;
  const ahead = path.stretches.filter(({ start, end }) => end >= position && start < path.to);
  return {
    id,
    track: track.name,
    at_m: rounded(at),
    speed_kmh: rounded(toKmh(state.speed)),
    mode: shownMode(state, pattern.rules.style),
    eoa_m: end ? rounded(end.at) : null,
    late_s: rounded(expectedLateness(fleet, train)),
    waiting_for: waitingFor(train),
    eoa_track: end?.track.name ?? null,
    held: instructions.held.has(id),
    path: ahead.map((stretch) => stretch.track.name),
  };
}

/** In their order of departure. */
export function trainViews(fleet: Fleet): TrainView[] {
  const inside = fleet.remaining.filter(({ present }) => present.phase !== "outside");
  return inside.map((train) => viewOf(fleet, train));
}

/** Those that are booked to enter up to `latest`, in that order. */
export function comingTrains(fleet: Fleet, latest: Seconds): ComingTrain[] {
  const coming = fleet.departures.flatMap(({ planned: { name, depart, pattern } }, rank) => {
    const train = fleet.trainOf(rank);
    if (depart > latest || (train ? train.present.phase !== "outside" : fleet.hasLeft(rank)))
      return [];
    const { track, at } = placeAt(pattern.path, 0);
    const held = fleet.world.instructions.held.has(name);
    const waiting_for = train ? waitingFor(train) : null;
    return { id: name, track: track.name, at_m: rounded(at), depart_s: depart, waiting_for, held };
  });
  return coming.sort((a, b) => a.depart_s - b.depart_s);
}

export function sectionViews({ world }: Fleet): SectionView[] {
  const { setup, detection, interlocking, disruptions } = world;
  const { network } = setup;
  const struck = disruptions.all
    .filter(({ inForce }) => inForce)
    .map(({ occurrence: { effect } }) => ({
      name: effect.name,
      sections: sectionsOf(effect, network),
    }));
  const names = (lockings: readonly { runsAs: string }[]): string[] => [
    ...new Set(lockings.map(({ runsAs }) => runsAs)),
  ];
  return network.sections.map((section) => ({
    id: section.name,
    occupied: detection.isOccupied(section),
    trains: names(detection.trainsIn(section)),
    locked_for: names(interlocking.holdersOf(section)),
    disruptions: struck.flatMap(({ name, sections }) => (sections.includes(section) ? name : [])),
  }));
}
