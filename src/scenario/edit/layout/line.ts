// Adds a plain line with open ends, divided into blocks.
import { range } from "d3-array";
import { refusalAt, type KeyPath } from "../../../kernel/faults.js";
import { rounded, type Metres } from "../../../kernel/units.js";
import { LAYOUT } from "../../equip/layout.js";
import { trackKey } from "../../track-key.js";
import { checkNewId, setAt, type Draft } from "./draft.js";
import { markerKeys } from "./signalling.js";
import { TRACKS } from "../../compile/network.js";

export interface NewLine {
  readonly id: string;
  readonly from_m: Metres;
  readonly length_m: Metres;
  readonly speed_kmh: number;
  readonly block_m: Metres;
  /** The directions for which it has markers. */
  readonly facing: "forward" | "backward" | "both";
}

const BALISE_GAP: Metres = 500;
const MOST_BLOCKS = 5000;

/** The markers of both directions stand on either side of one detector, their common danger point. */
export function addLine(draft: Draft, line: NewLine): KeyPath {
  const { id, from_m, length_m, speed_kmh, block_m, facing } = line;
  checkNewId(draft, TRACKS, id);
  if (length_m / block_m > MOST_BLOCKS)
    throw refusalAt(["block_m"], `would make more than ${MOST_BLOCKS} blocks`);
  const { dangerPoint } = LAYOUT;
  // The last block is no stub: it has at least a quarter of the length of the others.
  const borders = range(block_m, length_m - Math.max(block_m / 4, dangerPoint), block_m);
  const markers = [true, false]
    .filter((forward) => facing !== (forward ? "backward" : "forward"))
    .flatMap((forward) =>
      borders.map((border, i) => {
        const at = rounded(from_m + border + (forward ? -dangerPoint : dangerPoint));
        const stem = forward || facing !== "both" ? "block" : "back";
        return [`${stem}-${i + 1}`, markerKeys(at, forward, dangerPoint)] as const;
      }),
    );
  const groups =
    length_m > BALISE_GAP + 1 ? { every_m: BALISE_GAP } : { at_m: from_m + length_m / 2 };
  setAt(draft, trackKey(id), {
    ...(from_m !== 0 && { from_m }),
    to_m: rounded(from_m + length_m, 6),
    speed_kmh,
    ...(markers.length > 0 && { markers: Object.fromEntries(markers) }),
    balises: { group: groups },
  });
  return trackKey(id);
}
