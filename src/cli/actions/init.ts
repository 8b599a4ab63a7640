// The command `init`, and the commented scenario that it writes.
import { lstatSync } from "node:fs";
import { dirname, isAbsolute, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { refusal } from "../../kernel/faults.js";
import { writeWhole } from "../../node/files/output-folder.js";
import { SCHEMA_FILE } from "../../node/files/shipped.js";
import { templateText } from "../../scenario/edit/layout/templates.js";
import type { Arguments } from "../command.js";
import { EXIT, print, printJson } from "../terminal.js";
import type { initOptions } from "./options.js";

const FIRST_SCENARIO = `\
# A key names its unit, and most keys have a default. \`etcsim check FILE\` lists every fault.
format: etcsim/1
name: My line

network:
  tracks:
    line:                       # Its ends are open, so trains enter and leave there.
      to_m: 20000               # Chainage starts at 0.
      speed_kmh: [[0, 160], [14000, 120]]                   # One number, or [start, value] steps.
      gradient_permille: [[0, 0], [4000, 5], [8000, 0]]     # Uphill towards to_m.
      markers:                  # Each ends a block, and has a detector at its danger point.
        block: {every_m: 2000, danger_point_m: 100}         # Or one by one, with at_m.
      balises:                  # A train's doubt of its position grows between them.
        regular: {every_m: 500}
  stations:
    Middle:
      platforms:
        "1": {track: line, from_m: 9500, to_m: 9800}

stock:
  express:
    length_m: 200
    max_speed_kmh: 160
    motion: {acceleration: 0.5, deceleration: 0.6}  # In m/s². Or give mass_t and traction_kn.
    brakes: {type: lambda, percentage: 150}         # The braking curves come from this.
    integrity: true             # It reports that it is complete, which virtual blocks need.
  regional:
    length_m: 100
    max_speed_kmh: 140
    motion: {acceleration: 0.8, deceleration: 0.7}
    brakes: {type: lambda, percentage: 150}
    integrity: true

trains:
  fast:
    stock: express
    depart: "08:00"
    speed_kmh: 160              # At the first place of its path.
    path:
      - {track: line, at_m: 0}
      - {track: line, at_m: 20000}
    repeat: {every_s: 900, count: 4}
  stopping:
    stock: regional
    depart: "08:04"
    speed_kmh: 140
    path:
      - {track: line, at_m: 0}
      - {station: Middle, stop_s: 60}
      - {track: line, at_m: 20000}
    repeat: {every_s: 900, count: 4}

signalling:
  system: etcs-l2
  separation: fixed             # Or hybrid, or moving.
  times_s: {route_setting: 6, route_release: 3, radio: 1.5}

odometry: {fixed_m: 5, proportional_pct: 5}   # The bound of the position error.
simulation: {seed: 1}           # The same seed gives the same run.
`;

/**
 * The link to the JSON Schema is relative where etcsim is among a project's own packages, so that
 * the project can be moved.
 */
function schemaLink(file: string): string {
  const path = relative(dirname(file), SCHEMA_FILE);
  return path.startsWith("..") || isAbsolute(path)
    ? pathToFileURL(SCHEMA_FILE).href
    : `./${path.replaceAll("\\", "/")}`;
}

function isTaken(file: string): boolean {
  try {
    return Boolean(lstatSync(file));
  } catch {
    // If the cause is not that the file is absent, the attempt to write it will report that cause.
    return false;
  }
}

export function init({ file, template, json }: Arguments<typeof initOptions>): number {
  if (file === "") throw refusal(null, "name a file");
  if (isTaken(file)) throw refusal(file, "is there already; name another file, or remove this one");
  if (/\.json$/i.test(file)) throw refusal(file, "JSON has no comments; name a .yaml file");
  const text = template === undefined ? FIRST_SCENARIO : templateText(template);
  writeWhole(file, `# yaml-language-server: $schema=${schemaLink(file)}\n${text}`);
  if (json) printJson({ file });
  else {
    const word = /^[\w./-]+$/.test(file) ? file : JSON.stringify(file);
    print(
      `Wrote ${file}. Make it your own line, and try:`,
      "",
      `  etcsim run ${word} --out out`,
      `  etcsim capacity ${word} --out out`,
    );
  }
  return EXIT.done;
}
