import fc from "fast-check";
import { expect, test } from "vitest";
import { reconciled } from "../../../src/scenario/edit/reconciled.js";
import { edited, randomEdit } from "../text/samples.js";

const BEFORE = {
  tracks: { up: { to_m: 1, speed_kmh: [[0, 80]] }, down: { to_m: 2 } },
  path: [{ at_m: 1 }, { at_m: 2 }],
};

test("a document that is the same is the one before", () => {
  expect(reconciled(BEFORE, structuredClone(BEFORE))).toBe(BEFORE);
});

test("parts that are the same are shared, even if they were renamed or have moved", () => {
  const { tracks, path } = reconciled(BEFORE, {
    tracks: { up: { to_m: 9, speed_kmh: [[0, 80]] }, loop: { to_m: 2 } },
    path: [{ at_m: 0 }, { at_m: 1 }, { at_m: 2 }],
  });
  expect(tracks.up.speed_kmh).toBe(BEFORE.tracks.up.speed_kmh);
  expect(tracks.loop).toBe(BEFORE.tracks.down);
  expect(path[2]).toBe(BEFORE.path[1]);
});

test("the result has the values of the new document, in the order of its keys", () => {
  fc.assert(
    fc.property(fc.array(randomEdit, { maxLength: 4 }), (edits) => {
      const text = JSON.stringify(edits.reduce(edited, BEFORE));
      expect(JSON.stringify(reconciled(BEFORE, JSON.parse(text)))).toBe(text);
    }),
    { seed: 1 },
  );
});
