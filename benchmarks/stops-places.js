// `import --equip` and `stops --all` on two real layouts: how near trains stop, and how long the study takes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { importScenario } from "../dist/index.js";
import { costOf, ETCSIM } from "./processes.js";
import { layoutFile, LAYOUTS, options as traffic } from "./traffic.js";

export const description = "Every stopping place of the Munich trunk line and of Eidsvoll";

export const options = {
  data: traffic.data,
  each: { type: "number", default: 1000, describe: "The runs for each place" },
};

const WITHIN = 5;

/** Eidsvoll has no timetable, so it gets generated trains. */
const STUDIED = { Munich: "mtct/Stammstrecke16Trains", Eidsvoll: LAYOUTS.Eidsvoll };

export function measure({ data, each }, folder) {
  const rows = Object.entries(STUDIED).map(([layout, name]) => {
    const source = layoutFile(data, name);
    const { assumptions, counts } = importScenario(source, { equip: true });
    const equipped = `${layout}.yaml`;
    const file = counts.trains > 0 ? equipped : `${layout}-traffic.yaml`;
    costOf([...ETCSIM, "import", source, "--equip", "--out", equipped], folder);
    if (counts.trains === 0)
      costOf([...ETCSIM, "generate", "traffic", equipped, "--trains=40", "--out", file], folder);
    const start = performance.now();
    const flags = ["--all", `--runs=${each}`, "--workers=1", "--out", layout];
    const { cpu_s, peak_mib } = costOf([...ETCSIM, "stops", file, ...flags], folder);
    const wall_s = (performance.now() - start) / 1000;
    const { places } = JSON.parse(readFileSync(join(folder, layout, "stops.json"), "utf8"));
    // A driver who goes by eye stops 10 m before a marker.
    const far = places.filter(
      ({ short_m, booked_stop }) => short_m > WITHIN + (booked_stop ? 0 : 10),
    );
    const named = ({ marker }) =>
      assumptions.some((line) => line.includes(`${marker ?? "buffer stop"} `));
    return {
      layout,
      places: places.length,
      within_5_m: places.length - far.length,
      marker_named: far.filter(named).length,
      neither: far.filter((place) => !named(place)).length,
      worst_m: places[0].short_m,
      wall_s,
      cpu_s,
      peak_mib,
    };
  });
  return { rows, findings: [] };
}
