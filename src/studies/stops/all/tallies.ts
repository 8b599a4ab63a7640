// Tallies the replications of many places, in a size that does not grow with their number.
import { joinGaps, tallyGaps, type GapTally, type Surroundings } from "../sampling.js";
import type { Replication } from "./sample.js";

/** So many gaps of each place are held before they are tallied. */
const PENDING = 250;

class PlaceTally {
  private tallied: GapTally | undefined = undefined;
  private gaps: number[] = [];
  acted = { interventions: 0, trips: 0 };

  constructor(private readonly surroundings: Surroundings) {}

  add(gap: number): void {
    if (this.gaps.push(gap) === PENDING) this.flush();
  }

  flush(): GapTally | undefined {
    if (this.gaps.length === 0) return this.tallied;
    const more = tallyGaps(this.surroundings, this.gaps, this.acted);
    this.gaps = [];
    this.acted = { interventions: 0, trips: 0 };
    return (this.tallied = this.tallied ? joinGaps(this.tallied, more) : more);
  }
}

export class PlaceTallies {
  private readonly places: PlaceTally[];

  constructor(surroundings: readonly Surroundings[]) {
    this.places = surroundings.map((each) => new PlaceTally(each));
  }

  /** By place. Undefined where the train never came to a stand. */
  get tallies(): (GapTally | undefined)[] {
    return this.places.map((place) => place.flush());
  }

  add({ gaps, interventions, trips }: Replication): void {
    const { places } = this;
    for (const place of interventions) places[place].acted.interventions++;
    for (const place of trips) places[place].acted.trips++;
    gaps.forEach((gap, place) => {
      if (gap !== null) places[place].add(gap);
    });
  }
}
