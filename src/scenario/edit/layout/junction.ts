// Adds a flat junction, and the branch that leaves the line there.
import type { KeyPath } from "../../../kernel/faults.js";
import type { Metres } from "../../../kernel/units.js";
import { TRACKS } from "../../compile/network.js";
import { BETWEEN, crossBetween, crossoverLength } from "./crossover.js";
import { trackKey } from "../../track-key.js";
import { checkNewId, type Draft } from "./draft.js";
import { SECOND, twinOf } from "./parallel.js";
import { gradientBeside } from "./profiles.js";
import { signal } from "./signalling.js";
import { checkFit, facingAt, obstacleAt, senseOf, siteAt, turned, type Misfit } from "./sites.js";
import { soundSurveyOf, type Spot, type Survey } from "./survey.js";
import { preference, Works } from "./works.js";

export interface NewJunction {
  /** Of the branch. */
  readonly id: string;
  /** Its switch. On a double track, the branch leaves on the side of this track. */
  readonly spot: Spot;
  /** The direction of the trains that can turn off into the branch. */
  readonly towards: "forward" | "backward";
  readonly length_m: Metres;
  readonly speed_kmh: number;
  readonly turnout_kmh: number;
  /** Off a double track: the branch has two tracks and a diamond, and else one and a crossover. */
  readonly double: boolean;
}

type Shape = Pick<NewJunction, "towards" | "turnout_kmh" | "double">;

export function junctionMisfit(survey: Survey, { towards, turnout_kmh, double }: Shape): Misfit {
  const length = crossoverLength(turnout_kmh);
  return (rising, room) => {
    const site = towards === "forward" ? rising : turned(survey, rising);
    const own = obstacleAt(survey, site, [0, 0], room);
    const twin = own === undefined ? twinOf(survey, site) : undefined;
    if (!twin) return own;
    const reach = double ? ([0, length] as const) : ([length + BETWEEN, 0] as const);
    return obstacleAt(survey, site, reach, room) ?? obstacleAt(survey, twin, reach, room);
  };
}

export function addJunction(draft: Draft, options: NewJunction): KeyPath {
  const { id, length_m, speed_kmh, turnout_kmh: kmh } = options;
  const survey = soundSurveyOf(draft);
  checkNewId(draft, TRACKS, id);
  const rising = siteAt(survey, options.spot);
  checkFit(rising, junctionMisfit(survey, options));
  const site = options.towards === "forward" ? rising : turned(survey, rising);
  const twin = twinOf(survey, site);
  const start = facingAt(site);
  const across = crossoverLength(kmh);
  const sense = senseOf(survey, site.line);
  const works = new Works(draft);
  const branch = works.lay(id, start, [0, length_m], {
    speed_kmh,
    ...preference(start, twin && !options.double ? 0 : sense),
  });
  works.switchAt(start, branch.near, kmh);
  if (twin && options.double) {
    const against = preference(start, -sense);
    const link = works.lay(`${id}-link`, start, [0, across], {
      speed_kmh: kmh,
      ...against,
      ...gradientBeside(site, 0, across),
    });
    const second = works.lay(id + SECOND, start, [across, length_m], { speed_kmh, ...against });
    works.switchAt(facingAt(twin), link.near, kmh);
    works.diamondAt(facingAt(site, across), [link.far, second.near]);
  } else if (twin) crossBetween(works, [twin, site], -across - BETWEEN, kmh);
  signal(draft, works);
  return trackKey(id);
}
