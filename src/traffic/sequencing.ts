// The order in which a few trains that are about to meet lose least. A train that has to wait carries
// that delay to all that come after it, which no look at two trains at a time can show.
import type { Seconds } from "../kernel/units.js";
import type { Encounter } from "./encounter.js";
import type { Prediction } from "./prediction.js";

/** How one train bears on another that comes after it. */
interface Succession {
  /** How long the second must wait if the first is on time; below 0, its time to spare. */
  readonly lag: Seconds;
  /** What the two lose further on, by their priorities: in a loop, or where they meet again. */
  readonly later: Seconds;
}

const UNRELATED: Succession = { lag: -Infinity, later: 0 };

/** An order of trains with their weighted delay, and how long train 0 waits in it. */
export interface Sequence {
  readonly order: readonly number[];
  readonly delay: Seconds;
  readonly wait: Seconds;
}

/** So many trains are ordered together with the one that asks. */
const MOST_RIVALS = 5;

/** With the trains that are most in the way. Of several with one train, that which is yet to begin is the one to decide. */
export function pressing(encounters: readonly Encounter[]): Encounter[] {
  const byRival = new Map<Prediction, Encounter>();
  for (const encounter of encounters)
    if ((byRival.get(encounter.other)?.first ?? -1) < encounter.train.holding.held)
      byRival.set(encounter.other, encounter);
  return [...byRival.values()].sort((a, b) => a.distance - b.distance).slice(0, MOST_RIVALS);
}

/** Trains go by number: 0 is the one whose encounters are given, and each of those adds its other train. */
export class Sequencing {
  private readonly weights: number[];
  /** By first and second train. Undefined where the first cannot get before the second. */
  private readonly successions: (Succession | undefined)[][];

  /** Of `all` the train's encounters, the later ones with the same trains bear on the choice too. */
  constructor(encounters: readonly Encounter[], all: readonly Encounter[]) {
    this.weights = [1, ...encounters.map(({ weight }) => weight)];
    this.successions = this.weights.map(() => this.weights.map(() => UNRELATED));
    encounters.forEach((own, i) => {
      this.relate(
        0,
        i + 1,
        own,
        all.find(({ other, first }) => other === own.other && first > own.last),
      );
      encounters.slice(0, i).forEach((earlier, j) => {
        const between = own.with(earlier);
        if (between) this.relate(i + 1, j + 1, between);
      });
    });
  }

  /** The best order in which train 0 comes before all of `passed`. */
  best(passed: readonly number[] = []): Sequence {
    const { weights, successions } = this;
    const best = { order: [] as number[], delay: Infinity, wait: 0 };
    const order: number[] = [];
    const waits = weights.map(() => 0);
    const extend = (delay: Seconds): void => {
      if (delay >= best.delay) return;
      if (order.length === weights.length)
        Object.assign(best, { order: [...order], delay, wait: waits[0] });
      for (let next = 0; next < weights.length; next++) {
        if (order.includes(next) || (passed.includes(next) && !order.includes(0))) continue;
        if (successions[next].some((each, other) => !each && !order.includes(other))) continue;
        let [wait, later] = [0, 0];
        for (const first of order) {
          const succession = successions[first][next] ?? UNRELATED;
          wait = Math.max(wait, waits[first] + succession.lag);
          later += succession.later;
        }
        waits[next] = wait;
        order.push(next);
        extend(delay + weights[next] * wait + later);
        order.pop();
      }
    };
    extend(0);
    return best;
  }

  private relate(train: number, other: number, encounter: Encounter, next?: Encounter): void {
    const { successions, weights } = this;
    const [first, second] = [encounter.waitsIf(true), encounter.waitsIf(false)];
    const inLoop = (wait: Seconds, loser: number): Seconds => weights[loser] * Math.max(wait, 0);
    successions[train][other] = first && {
      lag: first.theirs,
      later: inLoop(first.own, train) + (next?.leastLossIf(-Math.max(first.theirs, 0)) ?? 0),
    };
    successions[other][train] = second && {
      lag: second.own,
      later: inLoop(second.theirs, other) + (next?.leastLossIf(Math.max(second.own, 0)) ?? 0),
    };
  }
}
