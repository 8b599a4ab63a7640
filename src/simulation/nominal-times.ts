// The blocking times that traffic control expects of each kind of train on each path.
import { bypassesOf } from "../infrastructure/bypasses.js";
import type { Network } from "../infrastructure/sections.js";
import { separationIn, type Separations } from "../infrastructure/separation.js";
import { countUpTo, valueAt } from "../kernel/steps.js";
import { JUST_BEYOND, type Metres, type Seconds } from "../kernel/units.js";
import { startOfStage } from "../timetable/calling-pattern.js";
import type { SystemTimes } from "../trackside/times.js";
import type { NominalTimes } from "../traffic/prediction.js";
import type { ServicePattern } from "../train/service-pattern.js";
import { shortestRunOf } from "../train/shortest-run.js";
import { triggerPointsOf } from "./trigger-points.js";

export interface TimingRules extends Separations {
  readonly network: Network;
  readonly times: SystemTimes;
}

class MomentList {
  readonly times: Seconds[] = [];
  readonly stages: number[] = [];

  add(time: Seconds, stage: number): void {
    this.times.push(time);
    this.stages.push(stage);
  }
}

function workOut(pattern: ServicePattern, rules: TimingRules): NominalTimes {
  const { routes, stops, stock, path, places, leaves } = pattern;
  const { points, arrives } = triggerPointsOf(pattern, rules.times, 1);
  const run = shortestRunOf(pattern);
  const starts = [0, ...[...stops, undefined].map((_, stage) => run.arrivalOf(stage))];
  const borders = stops.map((_, stop) => startOfStage(pattern, stop + 1) + JUST_BEYOND);
  const passing = (position: Metres, list: MomentList, later: Seconds): void => {
    const stage = countUpTo(borders, position);
    const outside = leaves ? Math.max(position - path.to, 0) / valueAt(pattern.speeds, path.to) : 0;
    list.add(run.timeAt(position, stage) + outside + later, stage);
  };
  const [asked, entered, freed] = [new MomentList(), new MomentList(), new MomentList()];
  points.forEach(({ neededAfter, lead, stopsBefore }, block) => {
    const under = stops.at(stopsBefore - 1)?.turn;
    for (let i = asked.times.length; i < routes.blocks[block].passages; i++) {
      const { from, to, heldTo } = routes.passages[i];
      // What a train stands on as it changes ends, it has had since it came.
      if (stopsBefore > 0 && under && from < under.front && from > under.at)
        asked.add(starts[stopsBefore], stopsBefore - 1);
      else asked.add(neededAfter - lead, stopsBefore);
      passing(from, entered, 0);
      passing(Math.max(to, heldTo) + stock.length, freed, rules.times.routeRelease);
    }
  });
  return {
    routes,
    bypasses: bypassesOf(rules.network, path, places, routes.passages).filter(
      ({ first }) => first < asked.times.length,
    ),
    clearedWith: pattern.clearances.clearedWith,
    shared: routes.passages.map(({ section }) => separationIn(rules, section) !== "fixed"),
    asked,
    entered,
    freed,
    starts,
    duration: arrives ? starts[starts.length - 1] : Infinity,
    timeAt: (position, stage) => run.timeAt(position, stage),
  };
}

const known = new WeakMap<ServicePattern, { times: SystemTimes; nominal: NominalTimes }>();

export function nominalTimesOf(pattern: ServicePattern, rules: TimingRules): NominalTimes {
  let found = known.get(pattern);
  if (found?.times !== rules.times)
    known.set(pattern, (found = { times: rules.times, nominal: workOut(pattern, rules) }));
  return found.nominal;
}
