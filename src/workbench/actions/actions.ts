// All that the workbench can add to a document, in the order of its toolbar.
import type { Action } from "./action.js";
import { balise, detector, marker } from "./objects.js";
import { crossover, junction, line, loop, platform, secondTrack, terminus } from "./parts.js";
import { join, split, track } from "./tracks.js";
import { stock, train } from "./trains.js";

export const ACTIONS: readonly Action[] = [
  line,
  secondTrack,
  crossover,
  loop,
  junction,
  terminus,
  platform,
  track,
  split,
  join,
  marker,
  balise,
  detector,
  stock,
  train,
];
