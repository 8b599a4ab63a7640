// What keeps a route from being set although its track is free: a hold, a closure, a failed switch.
import type { ByTrack } from "../../infrastructure/levels.js";
import type { Junction } from "../../infrastructure/network.js";
import type { Passage, PathRoutes } from "../../infrastructure/path-routes.js";
import { positionOn } from "../../infrastructure/path.js";
import type { Section } from "../../infrastructure/sections.js";
import { JUST_BEYOND, type Metres } from "../../kernel/units.js";
import type { RouteLocking } from "./route-locking.js";
import type { Switches } from "./switches.js";

export interface TrackClosure {
  readonly name: string;
  readonly extents: ByTrack<unknown>;
}

/** The switch stays as it lies. Unless it is still `detected` there, no route may lead over it at all. */
export interface SwitchFailure {
  readonly name: string;
  readonly junction: Junction;
  readonly detected: boolean;
}

export interface Bar {
  readonly name: string;
  readonly section: Section;
}

function isClosedBetween(
  { stretches, from: start, to: end }: Passage,
  { extents }: TrackClosure,
  from: Metres,
  to: Metres,
): boolean {
  return stretches.some((stretch) =>
    extents.get(stretch.track)?.some((extent) => {
      const ends = [positionOn(stretch, extent.from), positionOn(stretch, extent.to)];
      const shared =
        Math.min(Math.max(...ends), end, to) - Math.max(Math.min(...ends), start, from);
      return shared > JUST_BEYOND;
    }),
  );
}

/**
 * The first passage at which the route of a block runs on closed track. A train that is `inside` may
 * draw up within the sections that it has, and leave by a route that ends clear of the closure.
 */
export function closedPassage(
  { blocks, passages }: PathRoutes,
  block: number,
  closure: TrackClosure,
  inside: number,
): number | undefined {
  const { eoa, passagesToDangerPoint: end, route } = blocks[block];
  const before = block > 0 ? blocks[block - 1] : undefined;
  let first = Math.max((before?.passagesToDangerPoint ?? 0) - 1, 0);
  const from = before && route.entry ? before.eoa : before ? passages[first + 1].from : 0;
  while (first > 0 && passages[first].from > from) first--;
  const closedIn = (near: Metres, far: Metres): number =>
    passages.slice(first, end).findIndex((each) => isClosedBetween(each, closure, near, far));
  const found = closedIn(from, eoa);
  if (found < 0) return undefined;
  const startsOnIt = closedIn(from - 2 * JUST_BEYOND, from) >= 0 || (!route.entry && found === 0);
  const last = Math.min(eoa, passages[end - 1].to);
  const leaves = closedIn(last - 2 * JUST_BEYOND, last) < 0 || eoa === Infinity;
  return inside > 0 && startsOnIt && (leaves || end <= inside) ? undefined : first + found;
}

export class Bars {
  readonly closures: TrackClosure[] = [];
  readonly failures: SwitchFailure[] = [];
  /** Whether any train is held or has broken down. */
  anyHeld = false;

  /** Whether anything may keep a train where it is for long. */
  get detains(): boolean {
    return this.anyHeld || this.closures.length + this.failures.length > 0;
  }

  failureOf(junction: Junction): SwitchFailure | undefined {
    const { failures } = this;
    return failures.length > 0 ? failures.find((each) => each.junction === junction) : undefined;
  }

  /** The failure that bars a passage, if any does. */
  failureIn(passage: Passage, switches: Switches): SwitchFailure | undefined {
    return this.failures.find((failure) =>
      passage.switches.some(
        ({ junction, position }) =>
          junction === failure.junction &&
          (!failure.detected || switches.position(junction) !== position),
      ),
    );
  }

  /** What bars a train's next request. */
  before(locking: RouteLocking, switches: Switches): Bar | undefined {
    if (!this.detains) return undefined;
    const { routes, reserved, held, entered, heldBy } = locking;
    const { passages, blocks } = routes;
    const end = blocks[reserved].passages;
    if (heldBy !== undefined)
      return { name: heldBy, section: passages[Math.min(held, end - 1)].section };
    const inside = Math.max(entered, reserved > 0 ? blocks[reserved - 1].passagesToDangerPoint : 0);
    for (const closure of this.closures) {
      for (let block = reserved; block <= locking.askedUpTo[0]; block++) {
        const passage = closedPassage(routes, block, closure, inside);
        if (passage !== undefined)
          return { name: closure.name, section: passages[passage].section };
      }
    }
    for (const passage of passages.slice(Math.max(held, entered), end)) {
      const failure = this.failureIn(passage, switches);
      if (failure) return { name: failure.name, section: passage.section };
    }
    return undefined;
  }
}
