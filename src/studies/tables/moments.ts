// A table shows moments as the scenario writes them: as times of day, or in seconds.
import { clock } from "../../kernel/units.js";
import type { Scenario } from "../../scenario/scenario.js";
import { isMapping } from "../../scenario/schema/values.js";
import { tableOf, type Cell, type Table } from "./table.js";

/** Whether any train has a departure that is written as a time of day. */
export function usesClock({ source: { data } }: Scenario): boolean {
  const byClock = (keys: unknown): boolean => isMapping(keys) && typeof keys.depart === "string";
  const trains = isMapping(data) && isMapping(data.trains) ? Object.values(data.trains) : [];
  return trains.some(
    (train) =>
      byClock(train) || (isMapping(train) && Array.isArray(train.path) && train.path.some(byClock)),
  );
}

/** A table to print. A column of `moments` that holds times of day loses the unit in its name. */
export function tableWithMoments<Column extends string>(
  scenario: Scenario,
  columns: readonly Column[],
  moments: readonly Column[],
  rows: readonly Readonly<Record<Column, Cell>>[],
  noun: string,
): Table {
  const clocked = usesClock(scenario) ? moments : [];
  const nameOf = (column: Column): string =>
    clocked.includes(column) ? column.replace(/_s$/, "") : column;
  const cellsOf = (row: Readonly<Record<Column, Cell>>): [string, Cell][] =>
    columns.map((column) => {
      const cell = row[column];
      return [
        nameOf(column),
        clocked.includes(column) && typeof cell === "number" ? clock(cell) : cell,
      ];
    });
  return tableOf(
    columns.map(nameOf),
    rows.map((row) => Object.fromEntries(cellsOf(row))),
    noun,
  );
}
