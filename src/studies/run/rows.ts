// The log as users get it: rounded, in the units that the keys name.
import { rounded, toKmh } from "../../kernel/units.js";
import type {
  Closure,
  Occupancy,
  Sample,
  Status,
  SubsectionChange,
  SubsectionState,
} from "../../transmission/log-events.js";
import { orNull } from "./run.js";

/** One passage of a train through a section. A moment is null if it never came. */
export interface OccupancyRow {
  train: string;
  section: string;
  track: string;
  from_m: number;
  to_m: number;
  needed_s: number | null;
  locked_s: number | null;
  entered_s: number | null;
  cleared_s: number | null;
  released_s: number | null;
}

export interface TrajectoryRow {
  train: string;
  time_s: number;
  track: string;
  at_m: number;
  distance_m: number;
  speed_kmh: number;
  permitted_kmh: number;
  estimated_m: number;
  doubt_m: number;
  status: Status;
  /** In m/s². */
  acceleration: number;
  /** At the wheel, and negative under braking. Null for stock without a mass. */
  force_kn: number | null;
  mode: Sample["mode"];
}

/** A virtual sub-section of `section` takes a new state. Each starts free. */
export interface SubsectionRow {
  time_s: number;
  section: string;
  subsection: string;
  state: SubsectionState;
}

export function occupancyRow(row: Occupancy): OccupancyRow {
  const { section, piece } = row.passage;
  return {
    train: row.train,
    section: section.name,
    track: piece.track.name,
    from_m: rounded(piece.from),
    to_m: rounded(piece.to),
    needed_s: orNull(row.needed),
    locked_s: orNull(row.locked),
    entered_s: orNull(row.entered),
    cleared_s: orNull(row.cleared),
    released_s: orNull(row.released),
  };
}

export function trajectoryRow(sample: Sample): TrajectoryRow {
  return {
    train: sample.train,
    time_s: rounded(sample.time),
    track: sample.track,
    at_m: rounded(sample.at),
    distance_m: rounded(sample.distance - sample.startedAt),
    speed_kmh: rounded(toKmh(sample.speed)),
    permitted_kmh: rounded(toKmh(sample.permitted)),
    estimated_m: rounded(sample.estimated - sample.startedAt),
    doubt_m: rounded(sample.confidence),
    status: sample.status,
    acceleration: rounded(sample.acceleration, 4),
    force_kn: sample.force === undefined ? null : rounded(sample.force / 1000),
    mode: sample.mode,
  };
}

export function subsectionRow({
  time,
  section,
  subsection,
  state,
}: SubsectionChange): SubsectionRow {
  return { time_s: rounded(time), section: section.name, subsection: subsection.name, state };
}

/** One spell for which a road is closed, from the start of its warning. */
export interface ClosureRow {
  crossing: string;
  closed_s: number;
  /** Both are null if the run ended first. */
  opened_s: number | null;
  duration_s: number | null;
  /** Those for which it was closed, apart by "; ". */
  trains: string;
}

export function closureRow({ crossing, closed, opened, trains }: Closure): ClosureRow {
  return {
    crossing,
    closed_s: rounded(closed),
    opened_s: orNull(opened),
    duration_s: opened === undefined ? null : rounded(opened - closed),
    trains: trains.join("; "),
  };
}
