// What a driver brakes for.
import type { Metres, MetresPerSecond, MetresPerSecondSquared } from "../../kernel/units.js";

/** A place with a speed to be kept there, as the driver is shown it. */
export interface Target {
  readonly position: Metres;
  readonly speed: MetresPerSecond;
  /** The front that its limits apply to. Only a driver's eyes know the true one. */
  readonly front: "maxSafe" | "estimated" | "true";
  indicationAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres;
  permittedAt(speed: MetresPerSecond, acceleration: MetresPerSecondSquared): Metres;
  /** See `Curve.brakingPoint`: here for the P limit, or if `early` for the I limit, or for ATO's own. */
  brakingPoint(
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    distancePerSpeedSquared: number,
    early: boolean,
  ): Metres;
  /** The permitted speed that it gives a train whose front is at `front`. */
  permittedSpeed(
    front: Metres,
    speed: MetresPerSecond,
    acceleration: MetresPerSecondSquared,
  ): MetresPerSecond;
}

/** A target that nothing supervises: the driver brakes exactly to it. */
export class PlainTarget implements Target {
  readonly front = "true";

  constructor(
    readonly position: Metres,
    readonly speed: MetresPerSecond,
  ) {}

  indicationAt(): Metres {
    return this.position;
  }

  permittedAt(): Metres {
    return this.position;
  }

  brakingPoint(
    speed: MetresPerSecond,
    floor: MetresPerSecond,
    distancePerSpeedSquared: number,
  ): Metres {
    return this.position - distancePerSpeedSquared * (speed * speed - floor * floor);
  }

  permittedSpeed(): MetresPerSecond {
    return Infinity;
  }
}
