// The headway in sections that a train may enter behind another, where reports keep the two apart.
import type { Metres, Seconds } from "../kernel/units.js";
import { authorityDelay, delayOf, freeByDetectors } from "../trackside/blocking-rule.js";
import type { SystemTimes } from "../trackside/times.js";
import { clearedAt, type BlockingTime } from "./blocking-time.js";
import { callsLeft } from "./calls.js";
import type { AuthorityNeed, AuthorityNeeds } from "./authority-needs.js";
import { SAME_HEADWAY, type Headway, type Succession } from "./headway.js";
import type { Leader, LoneRun } from "./lone-run.js";

export interface Following extends Succession {
  readonly step: BlockingTime;
  /** What to add to the follower's places to get the leader's. */
  readonly offset: Metres;
}

/** A leader takes no longer than this between two readings, unless it is slow. */
const UNRESOLVED: Seconds = 0.25;

/** One need of the follower, set against the leader. */
interface Reading {
  readonly need: AuthorityNeed;
  /** Infinity if the train gives the section up before it needs so much of it. */
  readonly needed: Seconds;
  /** When a report could have brought the follower its longer authority. */
  readonly given: Seconds;
  /** How long that is after the leader's min safe rear has left the place. */
  readonly wait: Seconds;
  /** Equal for two readings between which neither train leaves a call. */
  readonly calls: number;
}

/**
 * The longest headway between each two stops, in order along the follower's path. The times at which track is
 * free and at which it is needed both rise along a section, so most of a band need not be read.
 */
export function byReports(
  { lone: leader, hasIntegrity }: Leader,
  follower: LoneRun,
  sections: readonly Following[],
  allNeeds: AuthorityNeeds,
  times: SystemTimes,
): Headway[] {
  const strongest = new Map<number, { free: Metres; headway: Headway }>();

  const searches = sections.flatMap(({ ahead, behind, step, offset }) => {
    const { last } = ahead;
    const needs = allNeeds.on(step.passage);
    if (needs.count === 0) return [];
    const cleared = clearedAt(last);
    // The block that leads into an area with reports may be entered by a signal.
    const { transmission, reaction } = delayOf(times, follower.trace.pattern.channelOf(step.block));
    const delay = Math.max(authorityDelay(times), transmission + reaction);
    // The detectors find the section free only if the follower is not yet in it.
    const apart = step.entered ? cleared - follower.trace.passes(step.passage.from) : -Infinity;
    const detected = (needed: Seconds): Seconds =>
      Math.max(freeByDetectors(times, last.end) + delay - needed, apart);

    const read = (need: AuthorityNeed): Reading => {
      const { free, authority } = need;
      const needed = behind.overlap ? Math.max(need.needed, step.needed) : need.needed;
      const confirmed = hasIntegrity ? leader.trace.confirms(free + offset) : Infinity;
      const atBorder = need.subsection !== undefined;
      const given = leader.trace.reported(times, confirmed, atBorder) + delay;
      const wait = hasIntegrity ? given - confirmed : 0;
      if (needed > step.end) return { need, needed: Infinity, given, wait, calls: -1 };
      const byReport = given - needed < detected(needed);
      const proved = byReport ? confirmed : cleared;
      const time = byReport ? given - needed : detected(needed);
      const calls =
        callsLeft(leader.calls, proved) * (follower.calls.length + 1) +
        callsLeft(follower.calls, needed);
      const rival = strongest.get(calls);
      const margin = rival && free < rival.free ? -SAME_HEADWAY : SAME_HEADWAY;
      if (!rival || time > rival.headway.time + margin) {
        const headway = {
          ahead,
          behind,
          time,
          subsection: byReport ? need.subsection : undefined,
          authority,
          needed,
          gate: (authority?.eoa ?? 0) + offset,
          clearing: byReport ? free + offset : last.passage.to,
          proved,
        };
        strongest.set(calls, { free, headway });
      }
      return { need, needed, given, wait, calls };
    };
    const atMost = (low: Reading, high: Reading): Seconds =>
      Math.min(high.given - low.needed, detected(low.needed));
    const mayBind = (low: Reading, high: Reading): boolean => {
      if (low.needed === Infinity) return false;
      const best = strongest.get(low.calls)?.headway.time ?? -Infinity;
      return low.calls !== high.calls || atMost(low, high) > best + SAME_HEADWAY;
    };
    /** The worst place is at a step in the time of a message, or of a need at a balise group. No grid would hit it. */
    const findStep = (low: Reading, high: Reading): void => {
      const relocates = follower.trace.nextGroupAt(low.needed) < high.needed;
      const slowLeader = relocates ? high.given - low.given - UNRESOLVED : 0;
      const jump = Math.max(high.wait - low.wait, low.need.sooner - high.need.sooner, slowLeader);
      const need = jump > SAME_HEADWAY && mayBind(low, high) && needs.between(low.need, high.need);
      if (!need) return;
      const middle = read(need);
      findStep(low, middle);
      findStep(middle, high);
    };
    const search = (from: number, low: Reading, to: number, high: Reading): void => {
      if (to - from < 2) findStep(low, high);
      if (to - from < 2 || !mayBind(low, high)) return;
      const half = (from + to) >> 1;
      const middle = read(needs.at(half));
      const laterFirst = atMost(middle, high) > atMost(low, middle);
      if (laterFirst) search(half, middle, to, high);
      search(from, low, half, middle);
      if (!laterFirst) search(half, middle, to, high);
    };
    const [first, end] = [0, needs.count - 1].map((index) => read(needs.at(index)));
    return () => {
      search(0, first, needs.count - 1, end);
    };
  });
  // The ends of all sections are read first, so that each search has a headway to beat.
  for (const search of searches) search();
  return [...strongest.values()].sort((a, b) => a.free - b.free).map(({ headway }) => headway);
}
