import { expect, test } from "vitest";
import { SparseTable } from "../../src/kernel/sparse-table.js";

test("a value is found at its index and nowhere else", () => {
  const table = new SparseTable<string>();
  table.set(1000, "far");
  table.set(5, "near");
  const found = Array.from({ length: 2000 }, (_, index) => [index, table.at(index)]);

  expect(found.filter(([, value]) => value)).toEqual([
    [5, "near"],
    [1000, "far"],
  ]);
});
