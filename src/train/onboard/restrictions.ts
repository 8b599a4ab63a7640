// Temporary speed restrictions on board (SUBSET-026 3.11.5), and the profile that they give.
import { cached } from "../../kernel/cached.js";
import { combine, lowestOf, type Steps } from "../../kernel/steps.js";
import { UNRESTRICTED, type Restriction } from "../../transmission/messages.js";

/** Those that a train has last been told of, and those of them that it could still brake for. */
export interface Restrictions {
  readonly told: readonly Restriction[];
  readonly binding: readonly Restriction[];
}

export const NO_RESTRICTIONS: Restrictions = { told: UNRESTRICTED, binding: UNRESTRICTED };

/** Equal trains get the same profile, and so share its braking curves. */
const profiles = new WeakMap<Steps, Map<string, Steps>>();

export function restricted(speeds: Steps, restrictions: readonly Restriction[]): Steps {
  if (restrictions.length === 0) return speeds;
  const known = cached(profiles, speeds, () => new Map<string, Steps>());
  const key = restrictions.map(({ from, to, value }) => `${from} ${to} ${value}`).join();
  return cached(known, key, () => combine(speeds, lowestOf(restrictions, Infinity), Math.min));
}

/** Whether a restriction is new is decided once, when the train first hears of it. */
export function afterHearing(
  before: Restrictions,
  told: readonly Restriction[],
  canKeep: (restriction: Restriction) => boolean,
): Restrictions {
  if (told.length === 0) return NO_RESTRICTIONS;
  const binds = (restriction: Restriction): boolean => {
    const same = ({ name, from }: Restriction): boolean =>
      name === restriction.name && from === restriction.from;
    return before.told.some(same) ? before.binding.some(same) : canKeep(restriction);
  };
  return { told, binding: told.filter(binds) };
}
