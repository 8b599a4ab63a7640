// What lies beside and behind a train at a stopping place: the platform, and the switches that it must clear.
import { JUST_BEYOND, rounded, type Metres } from "../../kernel/units.js";
import type { Platform, Track } from "../../infrastructure/network.js";
import { junctionsBehind } from "../../infrastructure/path-routes.js";
import { legAt, legsOf, positionOn } from "../../infrastructure/path.js";
import { aimOf, AT_MARKER, type StoppingPlace } from "./places.js";

/** Plain data. Each distance counts back from the place, as a gap does. */
export interface Berth {
  readonly length: Metres;
  readonly endToDoor: Metres;
  readonly platform: { readonly near: Metres; readonly far: Metres } | null;
  /** The nearest first. A train that has passed one fouls it until its rear is at `clear`. */
  readonly junctions: readonly { readonly at: Metres; readonly clear: Metres }[];
}

/** A junction further than this behind the rear, and in an earlier block, has nothing to do with the place. */
const LOOK_BEHIND: Metres = 1000;

export type PlatformsOn = ReadonlyMap<Track, readonly Platform[]>;

/** The platform of the booked stop, or else the last one that ends near the place and beyond the `entry` to its block. */
function platformAt(
  place: StoppingPlace,
  platformsOn: PlatformsOn,
  entry: Metres,
): Berth["platform"] {
  const { service, position, stop } = place;
  const { path, stops } = service.pattern;
  const aim = aimOf(place);
  const booked = stop === undefined ? undefined : stops[stop].platform;
  const reach =
    stop === undefined
      ? Math.min(AT_MARKER, aim - entry - JUST_BEYOND)
      : service.pattern.stock.length;
  const { stretches } = legsOf(path)[legAt(path, aim)];
  return (
    stretches
      .flatMap((stretch) =>
        (platformsOn.get(stretch.track) ?? [])
          .filter((platform) => platform === (booked ?? platform))
          .map(({ from, to }) => [from, to].map((end) => positionOn(stretch, end))),
      )
      .filter((ends) => Math.min(...ends) < aim && Math.max(...ends) > aim - reach)
      .map((ends) => ({ near: position - Math.max(...ends), far: position - Math.min(...ends) }))
      .sort((a, b) => a.near - b.near)
      .at(0) ?? null
  );
}

export function berthOf(place: StoppingPlace, platformsOn: PlatformsOn): Berth {
  const { service, position } = place;
  const { stock, routes, path } = service.pattern;
  const aim = aimOf(place);
  const entry =
    routes.blocks.findLast(({ eoa, marker }) => eoa < aim - JUST_BEYOND && marker?.kind === "stop")
      ?.eoa ?? -Infinity;
  const from = Math.max(
    Math.min(entry, aim - stock.length - LOOK_BEHIND),
    legsOf(path)[legAt(path, aim)].from,
  );
  return {
    length: stock.length,
    endToDoor: stock.endToDoor,
    platform: platformAt(place, platformsOn, entry),
    junctions: junctionsBehind(routes, aim - JUST_BEYOND, from)
      .map(({ at, clear }) => ({ at: position - at, clear: position - clear }))
      .reverse(),
  };
}

/** Whether the first or the last door is off the platform. Undefined where there is none. */
export function isOffPlatform(
  { platform, length, endToDoor }: Berth,
  gap: Metres,
): boolean | undefined {
  if (!platform) return undefined;
  const [first, last] = [gap + endToDoor, gap + length - endToDoor];
  return first < platform.near - JUST_BEYOND || last > platform.far + JUST_BEYOND;
}

/** Whether the train fouls a junction that its front has passed. Undefined where none lies behind. */
export function isFouling({ junctions, length }: Berth, gap: Metres): boolean | undefined {
  if (junctions.length === 0) return undefined;
  return junctions.some(({ at, clear }) => gap < at && gap + length > clear + JUST_BEYOND);
}

export interface UsableLengths {
  /** The longest train that stands clear of the junction behind, or where there is none, at the platform. */
  usable_length_m: number | null;
  /** How much of the platform lies behind the front. */
  usable_platform_m: number | null;
}

/** For a train that stops with this gap. */
export function usableLengths({ platform, junctions }: Berth, gap: Metres): UsableLengths {
  const upTo = (far: Metres, front: Metres): Metres => rounded(Math.max(far - front, 0));
  const atPlatform = platform && upTo(platform.far, Math.max(gap, platform.near));
  return {
    usable_length_m: junctions.length > 0 ? upTo(junctions[0].clear, gap) : atPlatform,
    usable_platform_m: atPlatform,
  };
}
