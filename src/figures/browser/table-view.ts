// A table in the page. A long one is shown a page at a time, and can be searched.
import { columnKinds, PAGE_ROWS, type Table } from "../table.js";
import { counted } from "../words.js";
import { element } from "./dom.js";

export function tableView(table: Table): HTMLElement {
  const { caption, heads, rows } = table;
  const kinds = columnKinds(table);
  const head = heads.map((text, i) => element("th", { scope: "col", className: kinds[i] }, text));
  const body = element("tbody");
  const sheet = element("table", {}, element("thead", {}, element("tr", {}, ...head)), body);
  const find = element("input", { type: "search", placeholder: "Find", ariaLabel: "Find rows" });
  const [back, on] = ["Previous", "Next"].map((text) => element("button", {}, text));
  const count = element("output");
  let [found, first] = [rows, 0];

  const turnTo = (row: number): void => {
    first = row;
    const page = found.slice(first, first + PAGE_ROWS);
    body.replaceChildren(
      ...page.map((cells) =>
        element(
          "tr",
          {},
          ...cells.map((cell, i) => element("td", { className: kinds[i] }, String(cell))),
        ),
      ),
    );
    const all = counted(found.length, "row") + (found === rows ? "" : " found");
    count.value =
      page.length < found.length ? `${first + 1} to ${first + page.length} of ${all}` : all;
    back.disabled = first === 0;
    on.disabled = first + PAGE_ROWS >= found.length;
  };
  back.onclick = () => {
    turnTo(first - PAGE_ROWS);
  };
  on.onclick = () => {
    turnTo(first + PAGE_ROWS);
  };
  find.oninput = () => {
    // A keyboard has a hyphen where the table has a minus sign.
    const plain = (text: string): string => text.toLowerCase().replaceAll("−", "-");
    const words = plain(find.value).split(" ").filter(Boolean);
    const matches = (text: string): boolean => words.every((word) => text.includes(word));
    found = words.length > 0 ? rows.filter((cells) => matches(plain(cells.join(" ")))) : rows;
    turnTo(0);
  };
  turnTo(0);
  return element(
    "div",
    {},
    caption ? element("p", {}, caption) : "",
    rows.length > PAGE_ROWS ? element("div", { className: "bar" }, find, back, on, count) : "",
    element("div", { className: "table" }, sheet),
  );
}
