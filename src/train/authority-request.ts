// Where a train starts to request a longer authority (SUBSET-026 3.13.11).
import { endOfStep } from "../kernel/steps.js";
import type { Metres, Seconds } from "../kernel/units.js";
import type { BrakingRoom } from "./driving/braking-room.js";
import { dvWarning } from "./onboard/fixed-values.js";
import type { TrainState } from "./state.js";

/**
 * For the max safe front: `lead` (T_MAR) before the perturbation location, at which a train at the
 * speed of the MRSP would meet the indication limit, or its driver would have to brake.
 */
export function requestLocation(state: TrainState, room: BrakingRoom, lead: Seconds): Metres {
  const { authority, stop, targets } = state;
  if (!authority || stop?.byEye) return -Infinity;
  if (!stop) return Infinity;
  const { profile } = targets;
  for (let step = state.mrsp.step; ; step++) {
    const speed = profile.values[step];
    const perturbation = Math.min(
      room.noticePoint(state, stop.eoa, speed, 0),
      room.noticePoint(state, stop.svl, speed, 0),
    );
    // The first element of the MRSP that holds its own limit counts, or its start if that is past it.
    if (perturbation <= endOfStep(profile, step))
      return Math.max(perturbation, profile.starts[step]) - (speed + dvWarning(speed)) * lead;
  }
}
