// A varied key of a scenario in words, with its unit.

/** The endings of keys, the longer of two that end alike first. */
const UNITS = [
  ["n_per_kmh2", "N/(km/h)²"],
  ["n_per_kmh", "N/(km/h)"],
  ["min_per_100km", "min/100 km"],
  ["permille", "‰"],
  ["kmh", "km/h"],
  ["pct", "%"],
  ["min", "min"],
  ["km", "km"],
  ["kn", "kN"],
  ["kw", "kW"],
  ["m", "m"],
  ["n", "N"],
  ["s", "s"],
  ["t", "t"],
] as const;

/** Keys, and groups of keys, whose names do not end in their unit. */
const UNNAMED_UNITS = new Map([
  ["acceleration", "m/s²"],
  ["deceleration", "m/s²"],
  ["least_acceleration", "m/s²"],
  ["a_emergency", "m/s²"],
  ["a_service", "m/s²"],
  ["a_normal_service", "m/s²"],
  ["percentage", "%"],
]);

/** Names that say nothing without their place in the file. */
const WORDS = new Map([
  ["every", "spacing"],
  ["at", "chainage"],
  ["from", "start"],
  ["to", "end"],
  ["percentage", "brake percentage"],
  ["depart", "departure"],
  ["sd", "standard deviation"],
  ["rbc", "RBC"],
]);

/** Lists of things that the user has named, and what one such thing is called. */
const LISTS = new Map([
  ["tracks", "track"],
  ["stock", "stock"],
  ["trains", "train"],
  ["markers", "marker"],
  ["balises", "balise group"],
  ["detectors", "detector"],
  ["switches", "switch"],
  ["stations", "station"],
  ["platforms", "platform"],
  ["crossings", "crossing"],
  ["areas", "area"],
  ["disruptions", "disruption"],
]);

/** Groups of keys that add nothing to the name of a key within them. */
const SILENT = new Set(["network", "signalling", "simulation", "motion", "national_values"]);

export interface KeyWords {
  /** As it reads in the middle of a sentence, such as: length of stock “express”. */
  readonly name: string;
  readonly unit: string;
}

export function keyWords(key: string): KeyWords {
  const steps = key.replace(/\[(\d+)\]/g, ".$1").split(".");
  const [words, owners]: string[][] = [[], []];
  let unit = "";
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    const thing = LISTS.get(step);
    if (thing !== undefined && i + 2 < steps.length) owners.unshift(`${thing} “${steps[++i]}”`);
    else if (!SILENT.has(step) || i === steps.length - 1) {
      const [ending, named] = UNITS.find(([each]) => step.endsWith(`_${each}`)) ?? [];
      unit = named ?? UNNAMED_UNITS.get(step) ?? unit;
      const stem = ending === undefined ? step : step.slice(0, -ending.length - 1);
      // A national value is known by its name in the standard.
      const standard = /^[a-z]_nv/.test(stem);
      words.push(standard ? stem.toUpperCase() : (WORDS.get(stem) ?? stem.replaceAll("_", " ")));
    }
  }
  return { name: [plainly(words), ...owners].join(" of "), unit };
}

function plainly(words: readonly string[]): string {
  const [group, ...rest] = words;
  if (group === "times" && rest.length > 0) return `${rest.join(" ")} time`;
  return words.at(-1) === "brake percentage" ? "brake percentage" : words.join(" ");
}

/** The words for each key. Keys whose words would be the same keep their own spelling. */
export function wordsOfKeys(keys: readonly string[]): (key: string) => KeyWords {
  const names = keys.map((key) => keyWords(key).name);
  return (key) => {
    const own = keyWords(key);
    return names.filter((name) => name === own.name).length > 1 ? { ...own, name: key } : own;
  };
}

/** A value as a reader would write it: a mapping loses the quotes and outer braces of its JSON. */
export function valueWords(value: unknown): string {
  const text = String(value);
  if (!/^\{".*\}$/.test(text)) return text;
  return text
    .slice(1, -1)
    .replace(/"((?:[^"\\]|\\.)*)"|[:,]/g, (mark, inner?: string) => inner ?? `${mark} `);
}
