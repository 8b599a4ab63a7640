// The table of the orders that gave way in a compressed timetable.
import { folded, table } from "../../figures/blocks.js";
import type { Markup } from "../../figures/markup.js";
import { counted } from "../../figures/words.js";
import type { GivenWayRow } from "./traffic.js";

export function givenWayTable(rows: readonly GivenWayRow[]): Markup {
  return folded(
    `${counted(rows.length, "booked order")} that cannot be run, and gave way`,
    table(
      ["Train", "Goes behind", "Section"],
      rows.map(({ train, behind, section }) => [train, behind, section]),
    ),
  );
}
