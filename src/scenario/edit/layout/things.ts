// Tells which thing of a scenario a key stands for.
import { keyName, refusal, type KeyPath } from "../../../kernel/faults.js";
import { valueAt } from "../../schema/values.js";
import { membersOf, OBJECT_KINDS, type ObjectKind } from "./series.js";

const KINDS = {
  track: "network.tracks.*",
  markers: "network.tracks.*.markers.*",
  balises: "network.tracks.*.balises.*",
  detectors: "network.tracks.*.detectors.*",
  crossing: "network.tracks.*.crossings.*",
  switch: "network.switches.*",
  diamond: "network.diamonds.*",
  station: "network.stations.*",
  platform: "network.stations.*.platforms.*",
  stock: "stock.*",
  train: "trains.*",
} as const;

export interface Thing {
  readonly kind: keyof typeof KINDS;
  readonly id: string;
  /** The track of an object or a level crossing, or the station of a platform. */
  readonly owner: string;
}

export function isObjectKind(kind: string): kind is ObjectKind {
  return OBJECT_KINDS.some((each) => each === kind);
}

export function thingAt(data: unknown, path: KeyPath): Thing {
  const kind = (Object.keys(KINDS) as Thing["kind"][]).find((each) => {
    const parts = KINDS[each].split(".");
    return parts.length === path.length && parts.every((one, i) => one === "*" || one === path[i]);
  });
  if (!kind) throw refusal(null, `${keyName(path)} is no part of the layout, stock or train`);
  const thing = { kind, id: String(path.at(-1)), owner: String(path.at(-3)) };
  const exists =
    valueAt(data, path) !== undefined ||
    (isObjectKind(kind) && membersOf(data, thing.owner, kind).some(({ id }) => id === thing.id));
  if (!exists) throw refusal(null, `There is no ${keyName(path)}`);
  return thing;
}
