// Adds a loop beside a track, in which one train can wait for another to pass.
import type { KeyPath } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import { TRACKS } from "../../compile/network.js";
import { trackKey } from "../../track-key.js";
import { checkNewId, setAt, type Draft } from "./draft.js";
import { putPlatform, signalPlatforms } from "./platform.js";
import { gradientBeside } from "./profiles.js";
import { signal } from "./signalling.js";
import {
  checkFit,
  crossingsAlong,
  facingAt,
  obstacleAt,
  platformsAlong,
  ROOM,
  senseOf,
  siteAt,
  spotAt,
  type Misfit,
} from "./sites.js";
import { soundSurveyOf, type Spot, type Survey } from "./survey.js";
import { chainageAhead, preference, Works } from "./works.js";

export interface NewLoop {
  readonly id: string;
  /** Its middle. */
  readonly spot: Spot;
  /** From switch to switch. */
  readonly length_m: Metres;
  /** In the loop and over its switches. */
  readonly speed_kmh: number;
}

export function loopMisfit(survey: Survey, length: Metres): Misfit {
  return ({ line, position }, room) =>
    [-length / 2, length / 2]
      .map((ahead) => obstacleAt(survey, { line, position: position + ahead }, [0, 0], room))
      .find((cause) => cause !== undefined);
}

/** The middles of the platforms on the open line, where a loop makes a halt a station. */
export function haltSpots(survey: Survey): Spot[] {
  return survey.lines.flatMap(([line]) =>
    line.to < 4 * ROOM.ample
      ? []
      : platformsAlong(survey, line).map(({ from, to }) =>
          spotAt({ line, position: Math.round((from + to) / 2) }),
        ),
  );
}

/** The loop gets the platforms and level crossings of the track beside it. */
export function addLoop(draft: Draft, { id, spot, length_m, speed_kmh }: NewLoop): KeyPath {
  const survey = soundSurveyOf(draft);
  checkNewId(draft, TRACKS, id);
  const middle = siteAt(survey, spot);
  checkFit(middle, loopMisfit(survey, length_m));
  const site = { ...middle, position: middle.position - length_m / 2 };
  const [start, end] = [facingAt(site), facingAt(site, length_m)];
  const works = new Works(draft);
  const loop = works.lay(id, start, [0, length_m], {
    speed_kmh,
    ...preference(start, senseOf(survey, site.line)),
    ...gradientBeside(site, 0, length_m),
  });
  works.switchAt(start, loop.near, speed_kmh);
  works.switchAt({ ...end, forward: !end.forward }, loop.far, speed_kmh);

  const isWithin = (position: Metres): boolean =>
    position > site.position && position < site.position + length_m;
  const onLoop = (position: Metres): Metres => chainageAhead(start, position - site.position);
  for (const crossing of crossingsAlong(survey, site.line).filter(({ at }) => isWithin(at)))
    setAt(draft, trackKey(id, "crossings", crossing.id), { at_m: onLoop(crossing.at) });
  const platforms = platformsAlong(survey, site.line)
    .filter(({ from }) => isWithin(from))
    .flatMap(({ platform, from, to }) => [
      platform,
      putPlatform(draft, platform.station, id, [onLoop(from), onLoop(to)]),
    ]);
  signal(draft, works, { hasLoop: true });
  signalPlatforms(draft, platforms);
  return trackKey(id);
}
