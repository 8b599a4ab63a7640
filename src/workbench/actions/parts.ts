// The actions that add a whole part of a railway, with its markers, detectors and balise groups.
import { refusal } from "../../kernel/faults.js";
import { TRACKS } from "../../scenario/compile/network.js";
import { addCrossover, crossoverMisfit } from "../../scenario/edit/layout/crossover.js";
import { mappingAt, numberedId } from "../../scenario/edit/layout/draft.js";
import { addJunction, junctionMisfit } from "../../scenario/edit/layout/junction.js";
import { addLine } from "../../scenario/edit/layout/line.js";
import { addLoop, haltSpots, loopMisfit } from "../../scenario/edit/layout/loop.js";
import {
  addPlatform,
  newStationName,
  platformMisfit,
  usualPlatformLength,
} from "../../scenario/edit/layout/platform.js";
import { speedNear } from "../../scenario/edit/layout/profiles.js";
import {
  addSecondTrack,
  checkDoubling,
  singleLineSpot,
} from "../../scenario/edit/layout/second-track.js";
import { freeSpot, spotAt } from "../../scenario/edit/layout/sites.js";
import { soundSurveyOf } from "../../scenario/edit/layout/survey.js";
import {
  addTerminus,
  openEndNear,
  openEnds,
  terminusEnds,
} from "../../scenario/edit/layout/terminus.js";
import { longestTrainAt } from "../../scenario/edit/layout/terminus-trains.js";
import { action, choice, count, flag, named, number, speed, spot, text } from "./form.js";

export const DIRECTIONS = [
  ["forward", "Rising kilometres"],
  ["backward", "Falling kilometres"],
] as const;

/** `stem`, or that with a number. A number after a hyphen would read as a part of the first. */
export function newTrackId(data: unknown, stem: string): string {
  const isTaken = (id: string): boolean => Object.hasOwn(mappingAt(data, TRACKS), id);
  return isTaken(stem) ? numberedId(stem, (id) => id === `${stem}1` || isTaken(id)) : stem;
}

export const line = action({
  id: "line",
  label: "Line",
  hint: "Adds a single track with open ends, block markers and balise groups.",
  inputs: {
    id: text("Name"),
    length_m: number("Length (m)", 100, 2e6),
    speed_kmh: speed("Speed"),
    block_m: number("Block length (m)", 150, 1e6),
    facing: choice("Markers for", [["both", "Both directions"], ...DIRECTIONS]),
    from_m: number("Chainage of its start (m)", -1e7, 1e7),
  },
  defaults: (data) => ({
    id: newTrackId(data, "line"),
    length_m: 10_000,
    speed_kmh: 160,
    block_m: 2000,
    facing: "both" as const,
    from_m: 0,
  }),
  edit: addLine,
});

export const secondTrack = action({
  id: "second-track",
  label: "Second track",
  hint: "Doubles a line with a track for the opposite direction, with the same speeds, gradients and platforms.",
  inputs: {
    spot: spot("On the line at"),
    move_trains: flag("Move the trains of that direction onto it"),
    turnout_kmh: speed("Turnout speed, where it ends before a junction"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    if (near) checkDoubling(survey, near);
    return { spot: near ?? singleLineSpot(survey), move_trains: true, turnout_kmh: 80 };
  },
  edit: addSecondTrack,
});

/** So many tracks are offered as the other track of a crossover. */
const MOST_OFFERED = 30;

export const crossover = action({
  id: "crossover",
  label: "Crossover",
  hint: "Joins two parallel tracks, with markers that protect the switches.",
  inputs: {
    spot: spot("Middle at"),
    other: named("To"),
    kind: choice("Kind", [
      ["both", "Facing and trailing"],
      ["facing", "Facing"],
      ["trailing", "Trailing"],
    ]),
    turnout_kmh: speed("Turnout speed"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const shape = { other: undefined, kind: "both", turnout_kmh: 60 } as const;
    const at = freeSpot(survey, near, "a crossover", crossoverMisfit(survey, shape));
    return { ...shape, spot: at, other: "" };
  },
  options(data, { spot: { track, at } }) {
    const abreast = soundSurveyOf(data).network.tracks.filter(
      ({ name, from, to }) => name !== track && from < at && at < to,
    );
    const others = abreast.slice(0, MOST_OFFERED).map(({ name }) => [name, name] as const);
    return { other: [["", "The track beside it"], ...others] };
  },
  edit: (draft, values) => addCrossover(draft, { ...values, other: values.other || undefined }),
});

export const loop = action({
  id: "loop",
  label: "Loop",
  hint: "Adds a track beside the line in which a train can wait, with a platform if the line has one there. Markers in its way are moved.",
  inputs: {
    id: text("Name"),
    spot: spot("Middle at"),
    length_m: number("Length between its switches (m)", 200, 20_000),
    speed_kmh: speed("Speed"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const length_m = 1000;
    const at = freeSpot(survey, near, "a loop", loopMisfit(survey, length_m), haltSpots(survey));
    return { id: newTrackId(data, "loop"), spot: at, length_m, speed_kmh: 60 };
  },
  edit: addLoop,
});

export const junction = action({
  id: "junction",
  label: "Junction",
  hint: "Adds a branch, which leaves a double track on the side of the chosen track.",
  inputs: {
    id: text("Name of the branch"),
    spot: spot("Switch at"),
    towards: choice("It leaves towards", DIRECTIONS),
    length_m: number("Length of the branch (m)", 1500, 1e6),
    speed_kmh: speed("Speed of the branch"),
    turnout_kmh: speed("Turnout speed"),
    double: flag("Off a double track, the branch is double too"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const shape = { towards: "forward", turnout_kmh: 80, double: true } as const;
    const at = freeSpot(survey, near, "a junction", junctionMisfit(survey, shape));
    return { ...shape, id: newTrackId(data, "branch"), spot: at, length_m: 4000, speed_kmh: 100 };
  },
  edit: addJunction,
});

export const terminus = action({
  id: "terminus",
  label: "Terminus",
  hint: "Ends a single or a double track in platforms with buffer stops, where its trains then start and end.",
  inputs: {
    station: text("Name"),
    spot: spot("At the open end near"),
    platforms: count("Platform tracks", 1, 24),
    length_m: number("Platform length (m)", 20, 2000),
    speed_kmh: speed("Speed in the station"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const ends = near ? [openEndNear(survey, near)] : openEnds(survey);
    const choices = ends.map((each) => terminusEnds(survey, each));
    const taken = choices.find((each) => typeof each !== "string") ?? choices[0];
    if (typeof taken === "string") throw refusal(null, `No terminus fits: ${taken}`);
    const [end] = taken;
    const longest = longestTrainAt(
      data,
      taken.map((each) => spotAt(each)),
    );
    return {
      station: newStationName(data, "Terminus"),
      spot: spotAt(end),
      platforms: 2,
      length_m: Math.max(usualPlatformLength(data), 50 * Math.ceil(longest / 50)),
      speed_kmh: Math.min(50, speedNear(end, 1)),
    };
  },
  edit: addTerminus,
});

export const platform = action({
  id: "platform",
  label: "Platform",
  hint: "Adds a station, or a platform to one, with exit markers and balise groups for stopping.",
  inputs: {
    station: text("Station"),
    spot: spot("Middle at"),
    length_m: number("Length (m)", 20, 2000),
    both: flag("On both tracks of a double track"),
  },
  defaults(data, near) {
    const survey = soundSurveyOf(data);
    const length_m = usualPlatformLength(data);
    const at = freeSpot(survey, near, "a platform", platformMisfit(survey, length_m, true));
    return { station: newStationName(data), spot: at, length_m, both: true };
  },
  edit: addPlatform,
});
