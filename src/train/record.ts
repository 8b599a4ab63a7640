// What one train has done so far, gathered from its incidents as the clock reaches them.
import { junctionsBehind } from "../infrastructure/path-routes.js";
import { clamp, type Metres, type Seconds } from "../kernel/units.js";
import type { BookedStop } from "../timetable/calling-pattern.js";
import type { IncidentKind } from "../transmission/log-events.js";
import type { ServicePattern } from "./service-pattern.js";
import type { TrainState } from "./state.js";

/** A booked stop as it was made. */
export class Call {
  depart: Seconds | undefined = undefined;
  /** How much later it arrived than it would have alone. It is known once the train has gone. */
  delay: Seconds = 0;

  constructor(
    readonly stop: BookedStop,
    readonly arrive: Seconds,
    /** How far before the booked place the front stood. */
    readonly shortfall: Metres,
    /** How much of the train stood behind the platform, or on or behind the last junction. */
    readonly overhang: Metres,
  ) {}
}

function overhangAt({ stock, routes }: ServicePattern, stop: BookedStop, front: Metres): Metres {
  const rear = front - stock.length;
  const { platform } = stop;
  let clearFrom = platform ? stop.position - (platform.to - platform.from) : rear;
  for (const { clear } of junctionsBehind(routes, front, rear))
    clearFrom = Math.max(clearFrom, clear);
  return clamp(clearFrom - rear, 0, stock.length);
}

export class TrainRecord {
  departed: Seconds | undefined = undefined;
  arrived: Seconds | undefined = undefined;
  /** When it last came to a stand. */
  stoodAt: Seconds = -Infinity;
  hindrances = 0;
  interventions = 0;
  trips = 0;
  readonly calls: Call[] = [];
  /** Something but its own luck may have kept it from its free run. */
  disturbed = false;
  /** As it was before the incident in hand: a state may have changed ends after making its stop. */
  private jumped: Metres = 0;

  note(kind: IncidentKind, state: TrainState, pattern: ServicePattern): void {
    const { time, position, progress } = state;
    const { calls } = this;
    switch (kind) {
      case "set_off":
        this.departed ??= time;
        for (let i = calls.length - 1; i >= 0 && calls[i].depart === undefined; i--)
          calls[i].depart = time;
        break;
      case "stopped":
        this.stoodAt = time;
        break;
      case "called": {
        const stop = pattern.stops[calls.length];
        const front = position - (progress.jumped - this.jumped);
        const [shortfall, overhang] = [stop.position - front, overhangAt(pattern, stop, front)];
        calls.push(new Call(stop, time, shortfall, overhang));
        break;
      }
      case "reversed":
        this.jumped = progress.jumped;
        break;
      case "arrived":
        this.arrived ??= time;
        break;
      case "intervention":
        this.interventions++;
        break;
      case "hindered":
        this.hindrances++;
        this.disturbed = true;
        break;
      case "trip":
        this.trips++;
        this.disturbed = true;
        break;
      case "radio_timeout":
      case "on_sight":
      case "overrun":
      case "service_brake":
        this.disturbed = true;
        break;
      default:
    }
  }
}
