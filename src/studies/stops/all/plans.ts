// The track plans on which stopping places are drawn, as plain data.
import { greatest, rollup } from "d3-array";
import * as z from "zod";
import { siteOf, type StoppingPlace } from "../../../analysis/stopping/places.js";
import { schematicOf } from "../../../figures/plan/layout/schematic.js";
import { groundOf, tracksAround } from "../../../figures/plan/plan-of.js";
import type { Point } from "../../../figures/figure.js";
import { cornersOf, type Course } from "../../../figures/plan/plan.js";
import { lengthOf, type Track } from "../../../infrastructure/network.js";
import { legAt, legsOf, type Path } from "../../../infrastructure/path.js";
import { clamp, rounded, type Metres } from "../../../kernel/units.js";
import { platformsByTrack } from "../../../scenario/compile/network.js";
import type { Scenario } from "../../../scenario/scenario.js";

const MOST_PLANS = 8;

const number = z.number();

export const stopPlanSchema = z.object({
  /** The train whose path it follows. */
  train: z.string(),
  axis: z.object({ label: z.string(), unit: z.string(), reverse: z.boolean() }),
  tracks: z.array(
    z.object({
      name: z.string(),
      /** Chainage, kilometre on the axis and row, in rising chainage. */
      bends: z.array(z.tuple([number, number, number])).min(2),
      platforms: z.array(z.object({ station: z.string(), from: number, to: number })),
      balises: z.array(z.object({ name: z.string(), at: number })),
    }),
  ),
});

export type StopPlan = z.output<typeof stopPlanSchema>;

/** How far a turnout takes to reach its row. */
const RAMP: Metres = 60;

function bendsOf(track: Track, course: Course): StopPlan["tracks"][number]["bends"] {
  const [from, to] = course.km;
  const ramp = ([km]: Point, _: number, towards: number): number =>
    km + clamp((towards - km) / 4, -RAMP / 1000, RAMP / 1000);
  const bends = cornersOf(course, (km) => km, ramp).map(([km, row]): [number, number, number] => [
    track.from + (lengthOf(track) * (km - from)) / (to - from),
    rounded(km, 5),
    row,
  ]);
  return from < to ? bends : bends.reverse();
}

/** Each plan follows the path with the most places that no earlier plan shows. */
export function stopPlansOf(scenario: Scenario, places: readonly StoppingPlace[]): StopPlan[] {
  const platformsOn = platformsByTrack(scenario.infrastructure);
  const legOf = ({ service: { pattern }, position }: StoppingPlace): Path =>
    legsOf(pattern.path)[legAt(pattern.path, position)];
  const plans: StopPlan[] = [];
  for (let left = places; plans.length < MOST_PLANS;) {
    const busiest = greatest(
      rollup(left, (own) => own, legOf),
      ([, own]) => own.length,
    );
    if (!busiest) break;
    const [leg, [{ service }]] = busiest;
    const own = leg.stretches.map(({ track }) => track);
    const { infrastructure, spec } = scenario;
    const around = tracksAround(infrastructure.network, own);
    const { courses: drawn, byChainage } = schematicOf(
      groundOf(spec.network, infrastructure, around),
    );
    const label = byChainage ? "Chainage" : "Distance along the plan";
    const tracks = [...drawn].map(([track, course]) => ({
      name: track.name,
      bends: bendsOf(track, course),
      platforms: (platformsOn.get(track) ?? []).map(({ station, from, to }) => ({
        station,
        from,
        to,
      })),
      balises: track.balises.map(({ name, at }) => ({ name, at })),
    }));
    plans.push({ train: service.name, axis: { label, unit: "km", reverse: false }, tracks });
    left = left.filter((place) => legOf(place) !== leg && !drawn.has(siteOf(place).track));
  }
  return plans;
}
