// Fills the places that `widget` has left in a report.
import type { Choice, Figure } from "../figure.js";
import { element, unbroken } from "./dom.js";
import { FigureView } from "./figure-view.js";
import { tableView } from "./table-view.js";

/** For each kind of widget, the function that makes its element from its data. */
type Makers = Readonly<Record<string, (data: never) => HTMLElement>>;

/** Shows what `make` gives for the index of the name that is chosen. */
function chooser(
  label: string,
  names: readonly string[],
  make: (index: number) => HTMLElement[],
): HTMLElement {
  const select = element("select");
  for (const name of names) select.append(element("option", {}, name));
  const shown = element("div", {}, ...make(0));
  select.onchange = () => {
    shown.replaceChildren(...make(select.selectedIndex));
  };
  if (names.length === 1) return shown;
  return element("div", {}, element("label", { className: "bar" }, label, select), shown);
}

function figure(data: Figure): HTMLElement {
  return new FigureView(data).element;
}

function choice({ label, options }: Choice): HTMLElement {
  return chooser(
    label,
    options.map(({ name }) => name),
    (i) => [...options[i].figures.map(figure), ...(options[i].tables ?? []).map(tableView)],
  );
}

export function fillWidgets(more: Makers = {}): void {
  for (const text of document.querySelectorAll("header :is(p, dd), body > p, body > ul > li"))
    if (text.childElementCount === 0) text.replaceChildren(...unbroken(text.textContent));
  const makers: Makers = { figure, choice, table: tableView, ...more };
  for (const place of document.querySelectorAll<HTMLElement>("[data-widget]")) {
    try {
      const data = JSON.parse(place.textContent) as never;
      place.append(makers[place.dataset.widget ?? ""](data));
    } catch (error) {
      // A widget that fails says so in its place, and the other figures are still drawn.
      place.append(element("p", { className: "thinned" }, `Not drawn: ${String(error)}`));
      reportError(error);
    }
  }
}
