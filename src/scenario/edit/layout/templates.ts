// Whole scenarios to start from, each made by the edits that the workbench offers.
import { nowhere, refusal, suggestion } from "../../../kernel/faults.js";
import { SCENARIO_FORMAT } from "../../schema/scenario.js";
import { edit } from "../document.js";
import { addCrossover } from "./crossover.js";
import { setAt, type Draft } from "./draft.js";
import { addJunction } from "./junction.js";
import { addLine, type NewLine } from "./line.js";
import { addLoop } from "./loop.js";
import { addPlatform } from "./platform.js";
import { rename } from "./rename.js";
import { addSecondTrack } from "./second-track.js";
import { surveyOf, type Spot } from "./survey.js";
import type { TEMPLATE_IDS } from "./template-ids.js";
import { inOrder, tidyText } from "./template-text.js";
import { addTerminus } from "./terminus.js";
import { endToEnd, returnOf } from "./train-path.js";
import { addTrain, USUAL_STOCK } from "./train.js";

export interface Template {
  readonly id: string;
  readonly label: string;
  /** A new copy of the whole scenario. */
  data(): unknown;
}

export const EMPTY_TEXT = `format: ${SCENARIO_FORMAT}\nname: My line\n`;

const LENGTH_M = 10_000;

function line(draft: Draft, id: string, facing: NewLine["facing"]): void {
  addLine(draft, { id, from_m: 0, length_m: LENGTH_M, speed_kmh: 160, block_m: 2000, facing });
}

function doubleTrack(draft: Draft): void {
  line(draft, "up", "forward");
  const spot = { track: "up", at: 0 };
  rename(draft, addSecondTrack(draft, { spot, turnout_kmh: 80, move_trains: false }), "down");
}

function station(draft: Draft, track: string): void {
  addPlatform(draft, { station: "Middle", spot: { track, at: 5000 }, length_m: 300, both: true });
}

/** Trains from end to end over a spot, and back where there is a way. */
function trains(draft: Draft, id: string, over: Spot, every_s = 600, depart = "08:00"): void {
  const survey = surveyOf(draft);
  const path = endToEnd(draft, survey, over, USUAL_STOCK.length_m);
  const opposite = returnOf(survey, path) !== undefined;
  const stock = USUAL_STOCK.id;
  addTrain(draft, { id, stock, path, depart, every_s, count: 6, at_speed: true, opposite });
}

function template(
  id: (typeof TEMPLATE_IDS)[number],
  label: string,
  build: (draft: Draft) => void,
): Template {
  const empty = { data: { format: SCENARIO_FORMAT, name: label }, locate: nowhere };
  return { id, label, data: () => inOrder(edit(empty, build).data) };
}

const UP: Spot = { track: "up", at: 0 };
const LINE: Spot = { track: "line", at: 0 };

export const TEMPLATES: readonly Template[] = [
  template("line", "Plain line", (draft) => {
    line(draft, "line", "forward");
    trains(draft, "fast", LINE);
  }),
  template("double-track", "Double track", (draft) => {
    doubleTrack(draft);
    trains(draft, "fast", UP);
  }),
  template("crossover", "Double track with crossovers", (draft) => {
    doubleTrack(draft);
    const spot = { ...UP, at: 5000 };
    addCrossover(draft, { spot, other: undefined, kind: "both", turnout_kmh: 60 });
    trains(draft, "fast", UP);
  }),
  template("loop", "Single track with a passing loop", (draft) => {
    line(draft, "line", "both");
    station(draft, "line");
    addLoop(draft, { id: "loop", spot: { ...LINE, at: 5000 }, length_m: 1000, speed_kmh: 60 });
    trains(draft, "local", LINE, 1200);
    // Both ends are equally far from the loop, so the trains cross there.
    setAt(draft, ["trains", "local-back", "depart"], "08:00");
  }),
  template("junction", "Double track with a flat junction", (draft) => {
    doubleTrack(draft);
    addJunction(draft, {
      id: "branch",
      spot: { ...UP, at: 5000 },
      towards: "forward",
      length_m: 4000,
      speed_kmh: 100,
      turnout_kmh: 80,
      double: true,
    });
    trains(draft, "fast", UP);
    trains(draft, "local", { track: "branch", at: 6000 }, 600, "08:03");
  }),
  template("terminus", "Double track with a terminus", (draft) => {
    doubleTrack(draft);
    const spot = { ...UP, at: LENGTH_M };
    addTerminus(draft, { station: "End", spot, platforms: 4, length_m: 300, speed_kmh: 50 });
    trains(draft, "local", UP);
  }),
  template("station", "Double track with a station", (draft) => {
    doubleTrack(draft);
    station(draft, "up");
    trains(draft, "local", UP);
  }),
];

/** A template as the YAML that `etcsim init` writes. */
export function templateText(id: string): string {
  const found = TEMPLATES.find((each) => each.id === id);
  if (found) return tidyText(found.data());
  const ids = TEMPLATES.map((each) => each.id);
  throw refusal(null, `There is no template "${id}"${suggestion(id, ids)}`);
}
