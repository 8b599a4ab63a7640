// The key of a track in a scenario. It imports no schema, since every report's script has it.
import type { KeyPath } from "../kernel/faults.js";

export function trackKey(track: string, ...below: KeyPath): KeyPath {
  return ["network", "tracks", track, ...below];
}
