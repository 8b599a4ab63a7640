// Finds what a plain line already has, before equipment is laid out on it.
import { combine, lowestOf, lowestValue, mapSteps } from "../../kernel/steps.js";
import type { Metres, Permille } from "../../kernel/units.js";
import type { Layout, Platform, Track } from "../../infrastructure/network.js";
import { gradientAlong, positionOn, resistanceAlong } from "../../infrastructure/path.js";
import { markersAlong, type PlainLine } from "../../infrastructure/plain-lines.js";
import { LAYOUT, type Survey } from "./layout.js";
import { isGuarded, isLoop } from "./surroundings.js";

/** How far before a marker a train may come to a stand. */
const WAITING: Metres = 200;

export function lineSurvey(
  layout: Layout,
  line: PlainLine,
  platformsOn: ReadonlyMap<Track, readonly Platform[]>,
  canStartOn: (gradient: Permille) => boolean,
): Survey {
  const markers = markersAlong(line);
  const platforms = line.stretches.flatMap((stretch) =>
    (platformsOn.get(stretch.track) ?? []).map(({ from, to }) => {
      const ends = [positionOn(stretch, from), positionOn(stretch, to)];
      return { from: Math.min(...ends), to: Math.max(...ends), value: 0 };
    }),
  );
  const clearOfPlatforms = lowestOf(platforms, 1);
  const fall = mapSteps(
    combine(gradientAlong(line), resistanceAlong(line), (a, b) => a + b),
    (rise) => -rise,
  );
  return {
    markers: markers.map(({ position }) => position),
    lastStopMarker: markers.findLast(({ thing }) => thing.kind === "stop")?.position ?? -Infinity,
    loop: isLoop(layout, line),
    guarded: isGuarded(layout, line, LAYOUT.longestBlock),
    lastPlatformStart: platforms.reduce((last, { from }) => Math.max(last, from), -Infinity),
    lastPlatformEnd: platforms.reduce((last, { to }) => Math.max(last, to), -Infinity),
    canWaitAt: (position) =>
      lowestValue(clearOfPlatforms, position - LAYOUT.dangerPoint, position) > 0 &&
      canStartOn(-lowestValue(fall, position - WAITING, position)),
  };
}
