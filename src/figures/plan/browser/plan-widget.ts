// A track plan in a report, with a menu that goes to each station and each fault.
import { element } from "../../browser/dom.js";
import { inNaturalOrder } from "../../words.js";
import { faultMarks, thingsOn } from "../places.js";
import type { PlanWidget } from "../widget.js";
import { PlanView } from "./plan-view.js";

export function planWithFaults({ plan, faults }: PlanWidget): HTMLElement {
  const view = new PlanView({ title: "Track plan" });
  view.show(plan, faultMarks(faults));
  const stations = inNaturalOrder(
    [...thingsOn(plan).values()].filter(({ key }) => key[1] === "stations" && key.length === 3),
    ({ name }) => name,
  );
  const places = [
    ...faults.flatMap(({ thing }, i) =>
      thing ? { ...thing, name: `Fault ${i + 1}: ${thing.name}` } : [],
    ),
    ...stations,
  ];
  const menu = element(
    "select",
    { autocomplete: "off" },
    ...["", ...places.map(({ name }) => name)].map((name) => element("option", {}, name)),
  );
  menu.onchange = () => {
    if (menu.selectedIndex > 0) view.lookAt(places[menu.selectedIndex - 1].zones, true);
  };
  const caption =
    "A marker stands to the right of its track, and points the way that its trains run. Sections that touch have different shades. Zoom in for more detail, and point at anything for its name.";
  view.element.append(element("figcaption", {}, caption));
  if (places.length === 0) return view.element;
  return element("div", {}, element("label", { className: "bar" }, "Go to", menu), view.element);
}
