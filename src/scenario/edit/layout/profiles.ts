// The gradient and the speed that a new track takes from the line beside it.
import { intervalsOf, lowestOf, lowestValue } from "../../../kernel/steps.js";
import { rounded, toKmh, type Metres } from "../../../kernel/units.js";
import { limitsOf } from "../../../infrastructure/network.js";
import { gradientAlong, intervalsAlong } from "../../../infrastructure/path.js";
import type { Mapping } from "./draft.js";
import { facingAt, type Site } from "./sites.js";
import { plainest } from "./track-cut.js";
import { chainageAhead } from "./works.js";

/** For a track between two distances ahead of a site, whose chainage goes on from that of the first. */
export function gradientBeside(site: Site, near: Metres, far: Metres): Mapping {
  const first = facingAt(site, near);
  const start = site.position + near;
  const steps = intervalsOf(gradientAlong(site.line), start, site.position + far)
    .map(({ from, to, value }) =>
      first.forward
        ? ([chainageAhead(first, from - start), value] as const)
        : ([chainageAhead(first, to - start), 0 - value] as const),
    )
    .sort((a, b) => a[0] - b[0])
    .filter(([from], i, all) => from !== all.at(i + 1)?.[0]);
  const profile = plainest(steps, Infinity) ?? 0;
  return profile === 0 ? {} : { gradient_permille: profile };
}

/** The lowest limit in km/h within `reach` of a site. */
export function speedNear({ line, position }: Site, reach: Metres): number {
  const limits = lowestOf(intervalsAlong(line, limitsOf), Infinity);
  return rounded(toKmh(lowestValue(limits, position - reach, position + reach)));
}
