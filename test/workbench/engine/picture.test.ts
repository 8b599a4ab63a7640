// The picture must tell what the figure does: no two stairways overlap, and those that bind touch.
import { expect, test } from "vitest";
import { readScenario } from "../../../src/node/files/scenario-file.js";
import type { Box } from "../../../src/figures/figure.js";
import { scenarioFrom, scenarioOf, type Scenario } from "../../../src/scenario/scenario.js";
import { withMovingBlock } from "../../../src/scenario/edit/systems.js";
import { headwayOf } from "../../../src/workbench/engine/headway.js";
import type { Picture } from "../../../src/workbench/engine/picture.js";
import { forRandomRailways } from "../../properties/random-railway.js";
import { near } from "../../support/runs.js";
import { example } from "../../support/scenarios.js";

const load = (name: string) => scenarioOf(readScenario(example(name)));

function pictured(given: Scenario, along?: string) {
  const { picture, figures } = headwayOf(given, "indication", along);
  return { ...picture, figures };
}

/** By train, its boxes on the way of the picture. */
function stairwaysIn({ figure }: Picture) {
  return figure.layers.flatMap((layer) =>
    layer.kind === "boxes" && !/beside$|^Critical/.test(layer.name ?? "") ? [layer.boxes] : [],
  );
}

function common(a: Box, b: Box, side: "x" | "y") {
  const ends = [a[side], b[side]];
  return (
    Math.min(...ends.map((e) => Math.max(...e))) - Math.max(...ends.map((e) => Math.min(...e)))
  );
}

/** The longest time for which two trains have the same metre. */
function overlap(picture: Picture) {
  let longest = 0;
  stairwaysIn(picture).forEach((own, i, all) => {
    for (const b of all.slice(i + 1).flat())
      for (const a of own)
        if (common(a, b, "x") > 0.001) longest = Math.max(longest, common(a, b, "y"));
  });
  return longest;
}

test("on the plain line the step at 11 km lasts one headway, and the next train's follows on", () => {
  const steps = stairwaysIn(pictured(load("plain-line"))).map(
    (boxes) => boxes.find(({ x }) => x[0] < 11 && x[1] > 11)!.y,
  );

  expect(steps).toHaveLength(3);
  // The rear clears 12,100 m after (12,100 + 200) / 44.44 s, and the release takes 3 s.
  steps.forEach((step, n) =>
    expect(step).toEqual([near(279.75 + 115.45 * (n - 1), 0.03), near(279.75 + 115.45 * n, 0.03)]),
  );
});

test("under moving block the band is as thick as the headway where it binds", () => {
  const { figure, figures } = pictured(scenarioOf(withMovingBlock(load("plain-line"))));
  const [outline] = figure.layers.flatMap((layer) =>
    layer.kind === "areas" ? layer.outlines : [],
  );
  // At one speed, this is how far an edge lies from the front's own line.
  const offsets = outline.filter(([km]) => km > 5 && km < 25).map(([km, s]) => s - km * 22.5);

  // Both edges have the saw-tooth of the doubt, and their teeth need not meet.
  expect(Math.max(...offsets) - Math.min(...offsets)).toEqual(near(figures.headway_s, 1));
});

test("along the way of an opposing train the chainage falls", () => {
  const { figure } = pictured(load("passing-loop"), "westbound");

  expect(figure.x).toMatchObject({ label: "Chainage", reverse: true });
});

test.each(["fixed", "hybrid"] as const)(
  "under %s separation stairways do not overlap, and touch in the critical section",
  (separation) => {
    let [runs, marked] = [0, 0];
    forRandomRailways({ separation, twoWay: true }, 12, (data) => {
      const picture = pictured(scenarioFrom(data));
      // Times are drawn to 0.01 s.
      expect(overlap(picture)).toBeLessThan(0.02);
      runs++;
      if (picture.critical === picture.figures.critical_section) marked++;
    });
    expect(marked).toBe(runs);
  },
);
