// Who held whom in a run, where, and for how long.
import { greatest, groups, least, max, sort, sum } from "d3-array";
import { stationsOn } from "../../figures/base-line.js";
import { placeName } from "../../infrastructure/path.js";
import type { Metres, Seconds } from "../../kernel/units.js";
import type { Infrastructure } from "../../scenario/compile/network.js";
import type { Loss, TrainOutcome } from "../../simulation/outcome.js";
import { NOTABLE } from "./featured.js";

/** A station is named for a place that is no further from it than this. */
const NEAR: Metres = 2500;

/** All the time that one train lost to another that was in its way. */
export interface Hold {
  readonly train: TrainOutcome;
  readonly by: string;
  readonly lost: Seconds;
  readonly from: Seconds;
  readonly to: Seconds;
  readonly losses: readonly Loss[];
  readonly largest: Loss;
}

/** The largest first. */
export function holdsOf(trains: readonly TrainOutcome[], smallest = NOTABLE): Hold[] {
  const holds = trains.flatMap((train) =>
    groups(
      train.losses.filter(({ cause }) => cause === "train"),
      ({ by }) => by,
    ).map(([by, losses]) => ({
      train,
      by,
      lost: sum(losses, ({ lost }) => lost),
      from: losses[0].from,
      to: max(losses, ({ to }) => to) ?? losses[0].to,
      losses,
      largest: greatest(losses, ({ lost }) => lost) ?? losses[0],
    })),
  );
  return sort(
    holds.filter(({ lost }) => lost >= smallest),
    ({ lost }) => -lost,
  );
}

/** Where the train was when its largest loss began. */
export function whereHeld({ train, largest }: Hold, infrastructure: Infrastructure): string {
  const { path } = train.service.pattern;
  const away = ([position]: [Metres, string]): Metres => Math.abs(position - largest.position);
  const station = least(stationsOn(path, infrastructure), away);
  const place = placeName(path, largest.position);
  return station && away(station) <= NEAR ? `${place}, near ${station[1]}` : place;
}

export interface Wait {
  readonly train: TrainOutcome;
  readonly loss: Loss;
}

/**
 * A wait, then that of the train which it was for, and so on to the head of the queue, as they
 * stood in the middle of the first.
 */
export function queueAhead(first: Wait, byName: ReadonlyMap<string, TrainOutcome>): Wait[] {
  const moment = (first.loss.from + first.loss.to) / 2;
  const [queue, seen] = [[first], new Set([first.train])];
  for (;;) {
    const train = byName.get(queue[queue.length - 1].loss.by);
    const loss = train?.losses.find(
      ({ cause, from, to }) => cause === "train" && from <= moment && moment < to,
    );
    if (!train || !loss || seen.has(train)) return queue;
    seen.add(train);
    queue.push({ train, loss });
  }
}
