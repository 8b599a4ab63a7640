// The values of each kind of thing that the workbench has a field for. All others are in the text.
import { once } from "../kernel/cached.js";
import type { KeyPath } from "../kernel/faults.js";
import type { Editable } from "../scenario/edit/document.js";
import { singledOut, type ObjectKind } from "../scenario/edit/layout/objects.js";
import { scenarioSchema, type ScenarioSpec } from "../scenario/schema/scenario.js";
import { isMapping, valueAt } from "../scenario/schema/values.js";

export interface Property {
  /** Below the thing's own key, with dots. */
  readonly key: string;
  readonly label: string;
  /** The words that it can be, its default first. */
  readonly options?: readonly string[];
}

function own(key: string, label: string, options?: string): Property {
  return { key, label, options: options?.split(" ") };
}

const AT = own("at_m", "Chainage (m)");
const EXTENT = [own("from_m", "From (m)"), own("to_m", "To (m)")];

const PROPERTIES = {
  scenario: [
    own("name", "Name"),
    own("signalling.system", "System", "etcs-l2 etcs-l1 lineside none"),
    own("signalling.separation", "Separation", "fixed hybrid moving"),
    own("signalling.times_s.radio", "Radio delay (s)"),
    own("signalling.times_s.route_setting", "Route setting (s)"),
    own("signalling.times_s.route_release", "Route release (s)"),
    own("odometry.fixed_m", "Odometry error (m)"),
    own("odometry.proportional_pct", "Odometry error (%)"),
  ],
  tracks: [
    ...EXTENT,
    own("speed_kmh", "Speed (km/h)"),
    own("gradient_permille", "Gradient (‰)"),
    own("preferred_direction", "Preferred direction", " forward backward"),
    own("one_way", "Only direction", " forward backward"),
    own("plan.row", "Row on the plan"),
  ],
  markers: [
    AT,
    own("kind", "Kind", "stop location"),
    own("facing", "Facing", "forward backward both"),
    own("detector", "Brings a detector", "true false"),
    own("danger_point_m", "Danger point (m)"),
    own("overlap_m", "Overlap (m)"),
    own("release_speed_kmh", "Release speed (km/h)"),
  ],
  balises: [
    AT,
    own("accuracy_m", "Accuracy (m)"),
    own("link_reaction", "If missed", "none service_brake trip"),
  ],
  detectors: [AT],
  crossings: [AT],
  switches: [
    own("toe", "Toe"),
    own("normal", "Normal leg"),
    own("reverse", "Reverse leg"),
    own("reverse_speed_kmh", "Reverse speed (km/h)"),
  ],
  diamonds: [own("first", "First way"), own("second", "Second way")],
  stations: [],
  platforms: [own("track", "Track"), ...EXTENT],
  stock: [
    own("length_m", "Length (m)"),
    own("max_speed_kmh", "Top speed (km/h)"),
    own("motion.acceleration", "Acceleration (m/s²)"),
    own("motion.deceleration", "Driver's braking (m/s²)"),
    own("integrity", "Reports its integrity", "false true"),
  ],
  trains: [
    own("stock", "Stock"),
    own("depart", "Departs"),
    own("speed_kmh", "Speed at the start (km/h)"),
    own("priority", "Priority"),
    own("repeat.every_s", "Repeats every (s)"),
    own("repeat.count", "Number of trains"),
  ],
} satisfies Record<string, readonly Property[]>;

const LAMBDA = [own("brakes.percentage", "Brake percentage (%)")];
const GAMMA = [
  own("brakes.a_emergency", "Emergency brake (m/s²)"),
  own("brakes.a_service", "Service brake (m/s²)"),
];

export type Kind = keyof typeof PROPERTIES;

export const NOUNS: Readonly<Record<Kind, string>> = {
  ...{ scenario: "Scenario", tracks: "Track", markers: "Marker", balises: "Balise group" },
  ...{
    detectors: "Detector",
    crossings: "Level crossing",
    switches: "Switch",
    diamonds: "Diamond",
  },
  ...{ stations: "Station", platforms: "Platform", stock: "Stock", trains: "Train" },
};

/** How deep the key of each kind of thing is. */
const DEPTHS: Readonly<Record<number, readonly Kind[]>> = {
  5: ["markers", "balises", "detectors", "crossings", "platforms"],
  3: ["tracks", "switches", "diamonds", "stations"],
  2: ["stock", "trains"],
};

/** The innermost thing that holds a key. The scenario itself has the empty key. */
export function holderOf(path: KeyPath): KeyPath {
  const depth = [5, 3, 2].find(
    (depth) =>
      path.length >= depth &&
      (depth === 2 || path[0] === "network") &&
      DEPTHS[depth].some((kind) => kind === path[depth - 2]),
  );
  return path.slice(0, depth ?? 0);
}

export function kindOf(thing: KeyPath): Kind {
  return (thing.at(-2) ?? "scenario") as Kind;
}

export function isOnTrack(kind: Kind): kind is ObjectKind {
  return kind === "markers" || kind === "balises" || kind === "detectors";
}

/** Where a thing is written: under its own key, or under that of the series that it belongs to. */
export function writtenKey(data: unknown, thing: KeyPath): KeyPath | undefined {
  if (valueAt(data, thing) !== undefined) return thing;
  const series = [...thing.slice(0, -1), String(thing.at(-1)).replace(/-\d+$/, "")];
  return valueAt(data, [...series, "every_m"]) === undefined ? undefined : series;
}

export function propertiesOf(data: unknown, thing: KeyPath): readonly Property[] {
  const kind = kindOf(thing);
  const has = (...key: string[]): unknown => valueAt(data, [...thing, ...key]);
  if (has("every_m") !== undefined)
    return [own("every_m", "Every (m)"), ...PROPERTIES[kind].slice(1)];
  if (kind === "trains")
    return [
      { ...PROPERTIES.trains[0], options: idsAt(data, ["stock"]) },
      ...PROPERTIES.trains.slice(1),
    ];
  if (kind !== "stock") return PROPERTIES[kind];
  const force = ["mass_t", "power_kw", "traction_kn"].some(
    (key) => has("motion", key) !== undefined,
  );
  return [
    ...PROPERTIES.stock.filter(
      ({ key }) => key !== "motion.acceleration" || !force || has("motion", "acceleration"),
    ),
    ...(force ? [own("motion.mass_t", "Mass (t)"), own("motion.power_kw", "Power (kW)")] : []),
    ...(has("brakes", "type") === "gamma" ? GAMMA : LAMBDA),
  ];
}

const BARE = once(() => {
  const tracks = { any: { to_m: 1, speed_kmh: 1, markers: { any: {} }, balises: { any: {} } } };
  const trains = { any: { stock: "", path: [{}, {}] } };
  const spec = scenarioSchema.parse({ network: { tracks }, trains }, { jitless: true });
  const track = spec.network.tracks.get("any");
  const [markers, balises] = [track?.markers.get("any"), track?.balises.get("any")];
  return { scenario: spec, tracks: track, markers, balises, trains: spec.trains.get("any") };
});

/** What holds where the key is left out. */
export function defaultOf(kind: Kind, key: string): unknown {
  const given = kind === "tracks" && (key === "to_m" || key === "speed_kmh");
  return given ? undefined : valueAt(BARE(), [kind, ...key.split(".")]);
}

export function idsAt(data: unknown, path: KeyPath): string[] {
  const things = valueAt(data, path);
  return isMapping(things) ? Object.keys(things) : [];
}

/** Undefined removes the key, and the mappings that held nothing else. */
function put(
  holder: Record<string, unknown>,
  [key, ...below]: readonly string[],
  value: unknown,
): void {
  const inner = holder[key];
  if (below.length > 0 && isMapping(inner)) put(inner, below, value);
  else if (value !== undefined)
    holder[key] = below.reduceRight<unknown>((held, name) => ({ [name]: held }), value);
  const emptied = below.length === 0 || (isMapping(inner) && Object.keys(inner).length === 0);
  if (value === undefined && emptied) Reflect.deleteProperty(holder, key);
}

/** A member of a series leaves the series first, so that it changes alone. */
export function setProperty(
  draft: Editable<ScenarioSpec>,
  thing: KeyPath,
  key: string,
  value: unknown,
): void {
  const kind = kindOf(thing);
  if (isOnTrack(kind) && valueAt(draft, thing) === undefined)
    singledOut(draft, String(thing[2]), kind, String(thing[4]));
  const parent = valueAt(draft, thing.slice(0, -1));
  if (thing.length > 0 && isMapping(parent) && !isMapping(valueAt(draft, thing)))
    parent[String(thing.at(-1))] = {};
  const holder = valueAt(draft, thing);
  if (!isMapping(holder)) return;
  if (key === "brakes.percentage" && value !== undefined) holder.brakes ??= { type: "lambda" };
  put(holder, key.split("."), value);
}
