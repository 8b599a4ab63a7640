// Which trains are planned to use a section when, as the basis for choosing the ways of the others.
import type { Section } from "../../../infrastructure/sections.js";
import { cached } from "../../../kernel/cached.js";
import type { Seconds } from "../../../kernel/units.js";
import type { Prediction } from "../../../traffic/prediction.js";
import { isLandmark, type Rival } from "../../../traffic/way-choice.js";

const HOUR: Seconds = 3600;

/** A stay is entered under so many hours at most, so that a very long one is cheap. */
const LONGEST_STAY = 48;

function hoursOf(from: Seconds, to: Seconds): [first: number, last: number] {
  const last = Math.floor(to / HOUR);
  return [Math.max(Math.floor(from / HOUR), last - LONGEST_STAY), last];
}

/** A placed train has its first sections from the start of the run. */
function startOf(prediction: Prediction, passage: number): Seconds {
  return passage < prediction.holding.held ? -Infinity : prediction.asked(passage);
}

export class TrackPlan {
  private readonly trains: Prediction[] = [];
  /** By section and hour: the number of a train and its passage, in turn. Objects would take more memory than the run. */
  private readonly uses = new Map<Section, Map<number, number[]>>();

  book(prediction: Prediction): void {
    const train = this.trains.push(prediction) - 1;
    const { nominal } = prediction;
    for (let passage = 0; passage < prediction.length; passage++) {
      if (!isLandmark(nominal, passage)) continue;
      const { section } = nominal.routes.passages[passage];
      const byHour = cached(this.uses, section, () => new Map<number, number[]>());
      const [first, last] = hoursOf(startOf(prediction, passage), prediction.freed(passage));
      for (let hour = first; hour <= last; hour++)
        cached(byHour, hour, () => []).push(train, passage);
    }
  }

  /** A train that uses the section in two of the hours comes twice. */
  rivalsAt(section: Section, from: Seconds, to: Seconds): Rival[] {
    const byHour = this.uses.get(section);
    const rivals: Rival[] = [];
    const [first, last] = hoursOf(from, to);
    for (let hour = first; byHour && hour <= last; hour++) {
      const uses = byHour.get(hour) ?? [];
      for (let i = 0; i < uses.length; i += 2) {
        const [prediction, passage] = [this.trains[uses[i]], uses[i + 1]];
        if (startOf(prediction, passage) <= to && prediction.freed(passage) >= from)
          rivals.push({ prediction, passage });
      }
    }
    return rivals;
  }
}
