// The actions that place one marker, balise group or detector.
import { greatest, pairs } from "d3-array";
import { detectorsOf } from "../../infrastructure/borders.js";
import type { Track } from "../../infrastructure/network.js";
import { along } from "../../infrastructure/plain-lines.js";
import { numberedId } from "../../scenario/edit/layout/draft.js";
import { placeObject } from "../../scenario/edit/layout/objects.js";
import { takenIds, type ObjectKind } from "../../scenario/edit/layout/series.js";
import { senseOf, spotAt } from "../../scenario/edit/layout/sites.js";
import { linesOf, surveyOf, type Survey } from "../../scenario/edit/layout/survey.js";
import { LAYOUT } from "../../scenario/equip/layout.js";
import { WORST_ACCURACY } from "../../scenario/schema/network.js";
import type { Spot } from "./action.js";
import { action, choice, flag, number, spot, text } from "./form.js";
import { DIRECTIONS } from "./parts.js";

/** The middle of the longest gap between the objects of a kind. */
function emptiestSpot(survey: Survey, kind: ObjectKind): Spot {
  const detectors = detectorsOf(survey.network);
  const objectsOn = (track: Track): readonly { at: number }[] =>
    kind === "detectors" ? detectors[track.index].map((at) => ({ at })) : track[kind];
  const gaps = survey.lines.flatMap(([line]) => {
    const positions = along(line, ({ track }) => objectsOn(track)).map(({ position }) => position);
    return pairs([0, ...positions, line.to]).map(([from, to]) => ({ line, from, to }));
  });
  const { line, from, to } = greatest(gaps, (gap) => gap.to - gap.from) ?? gaps[0];
  return spotAt({ line, position: Math.round((from + to) / 2) });
}

function placed(
  data: unknown,
  near: Spot | undefined,
  kind: ObjectKind,
  stem: string,
): { id: string; spot: Spot } {
  const at = near ?? emptiestSpot(surveyOf(data), kind);
  const taken = takenIds(data, at.track, kind);
  return { id: numberedId(`${stem}-`, (id) => taken.has(id)), spot: at };
}

export const marker = action({
  id: "marker",
  label: "Marker",
  hint: "Places a marker board, at which a movement authority can end.",
  inputs: {
    id: text("Name"),
    spot: spot("At"),
    facing: choice("For trains towards", [...DIRECTIONS, ["both", "Both"]]),
    kind: choice("Kind", [
      ["stop", "Stop marker"],
      ["location", "Location marker"],
    ]),
    danger_point_m: number("Danger point beyond it (m)", 0, 1e4),
    detector: flag("Detector at the danger point"),
  },
  defaults(data, near) {
    const where = placed(data, near, "markers", "marker");
    const survey = surveyOf(data);
    const track = survey.tracks.get(where.spot.track);
    const line = track && linesOf(survey, track)[0];
    const forward = !line || senseOf(survey, line) >= 0;
    // The danger point stays short of a switch that the marker stands before.
    const side = forward ? "to" : "from";
    const toEnd = track ? Math.abs(track[side] - where.spot.at) : Infinity;
    return {
      ...where,
      facing: forward ? ("forward" as const) : ("backward" as const),
      kind: "stop" as const,
      danger_point_m: Math.min(LAYOUT.dangerPoint, Math.floor(toEnd / 2)),
      detector: true,
    };
  },
  edit: (draft, { id, spot: at, facing, kind, danger_point_m, detector }) =>
    placeObject(draft, "markers", id, at, {
      ...(kind !== "stop" && { kind }),
      ...(facing !== "forward" && { facing }),
      danger_point_m,
      release_speed_kmh: "computed",
      ...(!detector && { detector }),
    }),
});

export const balise = action({
  id: "balise",
  label: "Balise group",
  hint: "Places a balise group, at which a train learns its position anew.",
  inputs: {
    id: text("Name"),
    spot: spot("At"),
    accuracy_m: number("Accuracy (m), or 0 for the national value", 0, WORST_ACCURACY),
  },
  defaults: (data, near) => ({ ...placed(data, near, "balises", "balise"), accuracy_m: 0 }),
  edit: (draft, { id, spot: at, accuracy_m }) =>
    placeObject(draft, "balises", id, at, accuracy_m > 0 ? { accuracy_m } : {}),
});

export const detector = action({
  id: "detector",
  label: "Detector",
  hint: "Places an axle counter, which parts two sections.",
  inputs: { id: text("Name"), spot: spot("At") },
  defaults: (data, near) => placed(data, near, "detectors", "detector"),
  edit: (draft, { id, spot: at }) => placeObject(draft, "detectors", id, at),
});
