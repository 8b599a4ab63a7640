import { expect, test } from "vitest";
import { TEMPLATE_IDS } from "../../../../src/scenario/edit/layout/template-ids.js";
import {
  EMPTY_TEXT,
  TEMPLATES,
  templateText,
} from "../../../../src/scenario/edit/layout/templates.js";
import { parseSource } from "../../../../src/scenario/text/parse.js";
import { faultsOf } from "../../../support/actions.js";
import { completed } from "../../../support/runs.js";

test.each(TEMPLATES)("the template $id is sound, and its trains run unhindered", ({ id, data }) => {
  const written = parseSource(templateText(id), id).data;
  expect(JSON.stringify(written)).toBe(JSON.stringify(data()));
  expect(faultsOf(written)).toEqual([]);

  const { trains, warnings } = completed(written);
  expect(trains.length).toBeGreaterThanOrEqual(6);
  expect(trains.filter(({ hindrances }) => hindrances > 0).map((train) => train.id)).toEqual([]);
  expect(warnings).toEqual([]);
});

test("--help names every template", () => {
  expect(TEMPLATES.map(({ id }) => id)).toEqual(TEMPLATE_IDS);
  expect(() => templateText("lop")).toThrow('did you mean "loop"?');
});

test("the empty page has a format and a name", () => {
  expect(Object.keys(parseSource(EMPTY_TEXT, "empty").data)).toEqual(["format", "name"]);
});
