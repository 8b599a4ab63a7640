// The flags of the studies that rest on headways.
import { COMMON, CURVE, pathOf, STUDY } from "./common.js";
import { number, numberList, presetChoice, text, textList, valued } from "./kinds.js";

export const HEADWAY = { ...STUDY, curve: CURVE } as const;

const MARKERS = {
  detection: presetChoice(["detectors", "reports"], "What frees the track behind an extra marker"),
  tracks: textList("Only these tracks get extra markers, as a,b"),
} as const;

export const CAPACITY = {
  ...HEADWAY,
  "block-m": numberList("block-m", "The longest block of each variant; by default 1000,500,250"),
  ...MARKERS,
  detection: presetChoice(["detectors", "reports", "both"], MARKERS.detection.describe),
  "balise-m": number("balise-m", "Put a balise group this far before each extra marker"),
  "integrity-pct": numberList("integrity-pct", "Shares of trains with integrity, as 0,50,100"),
  simulate: { type: "boolean", describe: "Check each figure by running the trains together" },
  save: valued("A folder to write each variant to, as a scenario", pathOf("save")),
} as const;

export const OPTIMISE = {
  ...HEADWAY,
  out: { ...COMMON.out, describe: "The scenario file to write" },
  report: text("The report to write, an .html file"),
  markers: number("markers", "How many markers to add"),
  "headway-s": number("headway-s", "Add the fewest markers that give this headway"),
  ...MARKERS,
  "min-block-m": number("min-block-m", "The least distance to the next marker; by default 100"),
  "grid-m": number("grid-m", "The spacing of the places tried; by default 10, more on long lines"),
  forbid: textList("Places to keep clear, as TRACK:FROM..TO,TRACK"),
} as const;

export const COMPRESS = {
  ...HEADWAY,
  from: text("The start of the window, as 06:00 or seconds"),
  to: text("The end of the window"),
  "line-type": presetChoice(["mixed", "suburban", "high-speed"], "Sets the limit of occupancy"),
  period: presetChoice(["peak", "daily"], "Sets the limit of occupancy"),
  "limit-pct": number("limit-pct", "A limit of occupancy of your own"),
} as const;

export const COMPARE = {
  ...HEADWAY,
  systems: textList(
    "Variants of the file's compare section, or of lineside, etcs-stop, etcs-l1, etcs-l1-radio, etcs-l2-mixed, etcs-l2, etcs-l2-adapted, etcs-l2-hybrid and etcs-l2-moving, as a,b",
  ),
  "block-m": number("block-m", "The longest block of an adapted or hybrid layout; by default 500"),
} as const;

export const INTERVALS = { ...HEADWAY, stations: textList("Only these stations, as A,B") } as const;
