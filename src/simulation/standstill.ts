// Where a train stands that will never move again, and what it waits for.
import { placeAt } from "../infrastructure/path.js";
import type { Standstill } from "./outcome.js";
import type { Train } from "./train.js";

export function standstillOf({ plan, present, chain }: Train): Standstill {
  const { phase, position, progress } = present;
  const { runsAs, heldBy, barredBy } = chain.locking;
  const { track, at } = placeAt(plan.movement.pattern.path, position);
  const obstacle = phase === "stalled" ? undefined : chain.obstacle;
  return {
    train: runsAs,
    track: track.name,
    at,
    state: phase === "stalled" || phase === "outside" ? phase : "waiting",
    fouls: progress.fouls,
    section: obstacle?.section.name,
    heldBy: obstacle?.trains ?? [],
    disruption: heldBy ?? barredBy ?? obstacle?.disruption,
  };
}
