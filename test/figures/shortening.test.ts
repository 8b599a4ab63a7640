import { expect, test } from "vitest";
import { broken, cutApart } from "../../src/figures/shortening.js";
import { inNaturalOrder } from "../../src/figures/words.js";

const letters = (text: string) => Array.from(text).length;

test("names that differ only far from their start still differ when they are shortened", () => {
  const names = ["1", "2", "10"].flatMap((n) =>
    ["up", "down"].map((way) => `stock.regional_multiple_unit_${n}.braking.of_the_train.${way}`),
  );
  const short = cutApart(names, 24, letters);

  expect(new Set(short).size).toBe(6);
  expect(Math.max(...short.map(letters))).toBeLessThanOrEqual(24);
  expect(short[5]).toMatch(/^stoc.*10.*down$/);
});

test("a name that fits is kept, and one that differs from its start loses its end", () => {
  expect(cutApart(["Brno", "Vranovice"], 6, letters)).toEqual(["Brno", "Vrano…"]);
});

test("a text is broken between its words", () => {
  expect(broken("time to set a route", 11, letters)).toEqual(["time to set", "a route"]);
});

test("natural order takes numbers by their value, and ignores case and accents", () => {
  const names = ["km 1.25", "km 1.5", "S2", "s3", "S10", "Šakvice", "Zaječí"];

  expect(inNaturalOrder(names.toReversed(), String)).toEqual(names);
});
