// Decides where equipment goes on one plain line. Places are positions along that line.
import { countUpTo, stepAt } from "../../kernel/steps.js";
import { clamp, JUST_BEYOND, type Metres } from "../../kernel/units.js";
import { placeAt } from "../../infrastructure/path.js";
import type { PlainLine } from "../../infrastructure/plain-lines.js";

export const LAYOUT = {
  longestBlock: 2000,
  /** From a marker to its danger point. */
  dangerPoint: 50,
  /** From a junction to the detector that proves it clear. */
  clearance: 50,
  /** A detector that is already this near to a junction serves to prove it clear. */
  farthestClearance: 200,
  /** The least track between two junctions that gets a marker, if it is no loop or platform track. */
  shortestLink: 300,
  shortestLoop: 100,
  /**
   * The least length that gets a marker on a platform track, or on one from a buffer stop or an open
   * end.
   */
  shortestBerth: 40,
  /** From the last balise group to its marker. */
  approach: 200,
  longestBaliseGap: 1000,
  /** A group nearer than this to a marker must be accurate, or drivers would have to stop at it. */
  justBefore: 90,
  /** A line this long gets a balise group, or the confidence interval would grow all through a station. */
  shortestWithBalise: 100,
} as const;

/** How far a marker stands beyond the end of a platform that it would otherwise cut. */
const PAST_PLATFORM: Metres = 10;
const SHIFT: Metres = 100;
/** A line this short only joins the switches of a slip, whose routes cross and so need one section. */
const WITHIN_JUNCTION: Metres = 0.05;

export interface NewMarker {
  readonly position: Metres;
  readonly dangerPoint: Metres;
}

/** What is already on a plain line for trains in its direction, in order of position. */
export interface Survey {
  readonly markers: readonly Metres[];
  readonly lastStopMarker: Metres;
  /** Both are −Infinity on a line without platforms. */
  readonly lastPlatformStart: Metres;
  readonly lastPlatformEnd: Metres;
  readonly loop: boolean;
  /** Whether a stop marker before the line already protects the junction at its end. */
  readonly guarded: boolean;
  /** Whether a train may be made to wait before a marker at this position. */
  readonly canWaitAt: (position: Metres) => boolean;
}

/** Whether trains are meant to wait on the line. Elsewhere a waiting train would block a throat. */
function isForWaiting(line: PlainLine, { lastPlatformEnd, loop, guarded }: Survey): boolean {
  if (line.behind !== "junction" || lastPlatformEnd > -Infinity)
    return line.to >= LAYOUT.shortestBerth;
  return loop ? line.to >= LAYOUT.shortestLoop : !guarded && line.to >= LAYOUT.shortestLink;
}

/** The marker that protects the junction ahead. Undefined if the line has one, or is not for waiting on. */
export function protection(line: PlainLine, survey: Survey): NewMarker | undefined {
  const { longestBlock, dangerPoint, clearance } = LAYOUT;
  const { lastStopMarker, lastPlatformStart, lastPlatformEnd } = survey;
  if (line.ahead !== "junction" || !isForWaiting(line, survey)) return undefined;
  const usual = Math.min(clearance + dangerPoint, line.to / (line.behind === "junction" ? 4 : 2));
  const distance = clamp(
    line.to - lastPlatformEnd - PAST_PLATFORM,
    Math.min(2 * PAST_PLATFORM, usual),
    usual,
  );
  const position = line.to - distance;
  // A marker that stands before a platform does not count: a train at the platform has already passed
  // it.
  const needed = Math.max(line.to - longestBlock, Math.min(lastPlatformStart, position - usual));
  return lastStopMarker >= needed ? undefined : { position, dangerPoint: distance / 2 };
}

/** The nearest position whose chainage is a whole metre, the same from either direction. */
function onWholeMetre(line: PlainLine, position: Metres): Metres {
  const { at } = placeAt(line, position);
  const { forward } = line.stretches[stepAt(line, position)];
  return position + (Math.round(at + 1e-4) - at) * (forward ? 1 : -1);
}

/** The places that cut a gap evenly into parts no longer than `longest`. */
function evenCuts(from: Metres, to: Metres, longest: Metres): Metres[] {
  // Cuts are moved to whole metres, so a part may be a metre too long without needing a further cut.
  const parts = Math.max(Math.ceil((to - from - 1) / longest), 1);
  return Array.from({ length: parts - 1 }, (_, i) => from + ((i + 1) * (to - from)) / parts);
}

export interface Blocks {
  readonly markers: NewMarker[];
  readonly moved: number;
  readonly leftOut: number;
}

/**
 * The markers that divide a line into blocks. Their danger points are spaced evenly, so that both
 * directions share their detectors. Blocks that the source has laid out are kept, up to twice the
 * usual length.
 */
export function blocks(line: PlainLine, survey: Survey): Blocks {
  const { longestBlock, dangerPoint, clearance } = LAYOUT;
  const borders = [
    line.behind === "junction" ? clearance : 0,
    ...survey.markers.map((position) => position + dangerPoint),
    line.to - (line.ahead === "junction" ? clearance : 0),
  ];
  const tolerated = survey.markers.length > 0 ? 2 * longestBlock : longestBlock;
  const wanted = borders
    .slice(1)
    .flatMap((to, i) => (to - borders[i] > tolerated ? evenCuts(borders[i], to, longestBlock) : []))
    .map((border) => onWholeMetre(line, border) - dangerPoint);

  // Even blocks are longer than half the longest, so markers that move towards each other never meet.
  const shifts = [0, ...[1, 2, 3, 4].flatMap((n) => [n * SHIFT, -n * SHIFT])];
  const markers: NewMarker[] = [];
  let moved = 0;
  for (const position of wanted) {
    const shift = shifts.find((each) => survey.canWaitAt(position + each));
    if (shift === undefined) continue;
    if (shift !== 0) moved++;
    markers.push({ position: position + shift, dangerPoint });
  }
  return { markers, moved, leftOut: wanted.length - markers.length };
}

/**
 * The detectors that separate the line from the junctions at either end, given the `present` ones and
 * the line's surveys in both directions. One detector can serve both ends, but not on a loop or a
 * platform track.
 */
export function clearances(
  line: PlainLine,
  present: readonly Metres[],
  [there, back]: readonly Survey[],
): Metres[] {
  const { clearance, farthestClearance, shortestBerth } = LAYOUT;
  if (line.to <= WITHIN_JUNCTION) return [];
  const added: Metres[] = [];
  for (const [bound, end, survey] of [
    [line.behind, 0, back],
    [line.ahead, line.to, there],
  ] as const) {
    const berth = (survey.loop || survey.lastPlatformEnd > -Infinity) && line.to >= shortestBerth;
    const toPlatform = Math.max(line.to - survey.lastPlatformEnd, PAST_PLATFORM);
    const reach = Math.min(farthestClearance, berth ? Math.min(line.to / 4, toPlatform) : Infinity);
    const serves = (detector: Metres): boolean => Math.abs(detector - end) <= reach + JUST_BEYOND;
    if (bound === "junction" && !present.some(serves) && !added.some(serves))
      added.push(Math.abs(end - Math.min(clearance, line.to / 2, reach)));
  }
  return added;
}

/** A place where a movement authority can end, and whether trains come to it in the line's direction. */
export interface Halt {
  readonly position: Metres;
  readonly forward: boolean;
}

export function isJustBefore(position: Metres, halts: readonly Halt[]): boolean {
  return halts.some((halt) => {
    const ahead = (halt.position - position) * (halt.forward ? 1 : -1);
    return ahead > 0 && ahead < LAYOUT.justBefore;
  });
}

/** Balise groups on the approach to each halt, and then in each long gap, given the `present` ones. */
export function balises(
  line: PlainLine,
  halts: readonly Halt[],
  present: readonly Metres[],
): Metres[] {
  const { approach, longestBaliseGap, shortestWithBalise } = LAYOUT;
  const groups = [...present];
  const added: Metres[] = [];
  for (const { position, forward } of halts.toSorted((a, b) => a.position - b.position)) {
    const room = forward ? position : line.to - position;
    const wanted = position + (forward ? -1 : 1) * Math.min(approach, room / 2);
    const slack = Math.abs(position - wanted) / 2;
    const before = countUpTo(groups, wanted - slack);
    if (room < 1 || countUpTo(groups, wanted + slack) > before) continue;
    groups.splice(before, 0, wanted);
    added.push(wanted);
  }
  const ends = [0, ...groups, line.to];
  const filling = ends.slice(1).flatMap((to, i) => evenCuts(ends[i], to, longestBaliseGap));
  if (groups.length + filling.length === 0 && line.to >= shortestWithBalise)
    filling.push(line.to / 2);
  return [...added, ...filling.map((position) => onWholeMetre(line, position))];
}
