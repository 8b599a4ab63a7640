// The track plans on which stopping places are drawn, as plain data.
import { greatest, rollup } from "d3-array";
import * as z from "zod";
import { siteOf, type StoppingPlace } from "../../../analysis/stopping/places.js";
import { BaseLine } from "../../../figures/base-line.js";
import { trackPlan } from "../../../figures/track-plan.js";
import { legAt, legsOf } from "../../../infrastructure/path.js";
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

/** Each plan follows the path with the most places that no earlier plan shows. */
export function stopPlansOf(scenario: Scenario, places: readonly StoppingPlace[]): StopPlan[] {
  const platformsOn = platformsByTrack(scenario.infrastructure);
  const legOf = ({ service: { pattern }, position }: StoppingPlace): BaseLine["path"] =>
    legsOf(pattern.path)[legAt(pattern.path, position)];
  const used = new Set(
    [...new Set(places.map(legOf))].flatMap(({ stretches }) => stretches.map(({ track }) => track)),
  );
  const plans: StopPlan[] = [];
  for (let left = places; plans.length < MOST_PLANS;) {
    const busiest = greatest(
      rollup(left, (own) => own, legOf),
      ([, own]) => own.length,
    );
    if (!busiest) break;
    const [leg, [{ service }]] = busiest;
    const base = new BaseLine(leg);
    const drawn = trackPlan(scenario.setup.network, base, used, new Set(platformsOn.keys()));
    const { label, unit, reverse = false } = base.axis;
    const tracks = [...drawn].map(([track, bends]) => ({
      name: track.name,
      bends: bends.map(([at, position, row]): [number, number, number] => [
        at,
        base.km(position),
        row,
      ]),
      platforms: (platformsOn.get(track) ?? []).map(({ station, from, to }) => ({
        station,
        from,
        to,
      })),
      balises: track.balises.map(({ name, at }) => ({ name, at })),
    }));
    plans.push({ train: service.name, axis: { label, unit, reverse }, tracks });
    left = left.filter((place) => legOf(place) !== leg && !drawn.has(siteOf(place).track));
  }
  return plans;
}
