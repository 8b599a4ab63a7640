// A marker just beyond a booked stop becomes the end of authority for it, and its curve can slow the approach.
import { whereTrue } from "../core/roots.js";
import type { Metres } from "../core/units.js";
import type { StopTargets } from "../onboard/stop-targets.js";
import { legAt, legsOf } from "../railway/line.js";
import type { Trace } from "./trace.js";

const PRECISION: Metres = 0.5;

/** No braking curve reaches back further than this. */
const FAR: Metres = 8000;

/** The targets of an authority to a marker that is not there yet. */
export function targetsAt({ course }: Trace, eoa: Metres, dangerPoint: Metres): StopTargets {
  const { line } = course.journey;
  const svl = Math.min(eoa + dangerPoint, legsOf(line)[legAt(line, eoa)].to);
  return course.mission.targets.at({
    eoa,
    dangerPoint: svl,
    svl,
    releaseSpeed: 0,
    marker: undefined,
  });
}

/** Whether the train would have to brake sooner for the stops at these places, with such an authority. */
export function slowsApproach(
  trace: Trace,
  stops: readonly Metres[],
  targets: StopTargets,
): boolean {
  const brakes = trace.needs()(
    ({ nextStop }) => (stops.includes(nextStop) ? [targets, "braking"] : undefined),
    trace.passes(Math.min(...stops) - FAR),
  );
  return brakes < Infinity;
}

/** From each booked stop, to where a marker would no longer slow it or no longer be the first beyond it. */
export function slowingSpans(trace: Trace): { from: Metres; to: Metres }[] {
  const { course } = trace;
  const { blocks } = course.route;
  return course.journey.stops.map(({ position }, i) => {
    const { needed } = course.blocksFor(i);
    // An extra marker takes the danger-point distance of one beside it, and the shortest slows most.
    const around = blocks.filter(
      ({ eoa }, n) => n <= needed && (blocks.at(n + 1)?.eoa ?? eoa) >= position,
    );
    const distances = around.flatMap(({ marker }) => marker?.dangerPoint ?? []);
    const dangerPoint = distances.length > 0 ? Math.min(...distances) : 0;
    const harmless = (eoa: Metres): boolean => {
      const targets = targetsAt(trace, eoa, dangerPoint);
      return course.reaches(position, targets) && !slowsApproach(trace, [position], targets);
    };
    const last = Math.min(blocks[needed].eoa, position + FAR);
    return { from: position, to: whereTrue(harmless, position, last, PRECISION) };
  });
}
