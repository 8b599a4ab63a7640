// Computed headways, put to the test of a run of all trains together.
import { sum } from "d3-array";
import { busiestPlace } from "../../analysis/busiest-place.js";
import { compressedPlan, compressedServices } from "../../analysis/compressed-timetable.js";
import type { Compression } from "../../analysis/compression.js";
import { clamp, rounded, type Metres, type Seconds } from "../../kernel/units.js";
import { shiftedService, type Service } from "../../train/service.js";
import type { SectionPlan } from "../../traffic/planned-order.js";
import { travelled } from "../../infrastructure/path.js";
import type { Outcome } from "../../simulation/outcome.js";
import { simulate } from "../../simulation/simulation.js";
import { causesOf, resultOf } from "../run/run.js";
import { NOMINAL_CHANCE } from "../../train/free-run.js";
import { WEIGHTY } from "./explanations.js";
import { HOUR } from "./figures.js";
import type { Explained, JointFigures } from "./row-types.js";
import { compressGroups, type Traffic } from "./traffic.js";

/** The buffer after each train of a compressed timetable, so that rounding hinders none. */
export const BUFFER: Seconds = 0.5;

/** A delay below this comes from where the steps of a run fall, and does not count. */
const SLOWED: Seconds = 0.05;

/** Enough trains to average out when in their cycle the position reports happen to come. */
const WANTED_TRAINS = 90;

/**
 * The timetable runs this often at least: the first rounds form the queue, and the last has none
 * behind it.
 */
const FEWEST_ROUNDS = 4;

/**
 * Without --simulate, a short trial runs so many trains, unless their distances add up to more than
 * this.
 */
const TRIAL_TRAINS = 24;
const TRIAL_DISTANCE: Metres = 1_000_000;

/** A saturated line that passes this many times the computed trains an hour is worth a note. */
const FAR_MORE = 1.1;

/** To saturate a line, trains are sent this many times as fast as it can take them unhindered. */
const OVERLOAD = 2;

export type Checked<Figure> = Figure | { readonly failure: string };

/**
 * Drops a service's priority, which would let one stream run ahead and change the mix that is
 * measured. Its way is taken as given, so that a detour counts as no delay.
 */
function unranked(service: Service): Service {
  const bookings = service.bookings.map((booking) => ({ ...booking, priority: 0 }));
  return { ...service, priority: 0, bookings, diversion: undefined };
}

function runOf({ scenario }: Traffic, services: Service[], plan?: SectionPlan): Checked<Outcome> {
  const dispatching = {
    ...scenario.setup.dispatching,
    orders: [],
    live: false,
    ...(plan && { plan }),
  };
  const setup = { ...scenario.setup, services, dispatching };
  const outcome = simulate(setup, { chance: NOMINAL_CHANCE });
  if (outcome.status === "completed") return outcome;
  const [cause] = causesOf(resultOf({ ...scenario, setup }, outcome));
  return { failure: `${outcome.status}: ${cause}` };
}

export interface CompressedRun {
  readonly trains: number;
  readonly hindered: number;
  readonly longestDelay: Seconds;
}

/**
 * Runs the compressed timetable twice over, with routes set in its order. If the headway is right, no
 * train is hindered.
 */
export function runCompressed(
  traffic: Traffic,
  lines: readonly Compression[],
): Checked<CompressedRun> {
  const outcome = runOf(
    traffic,
    lines.flatMap((line) => compressedServices(line, 2, BUFFER).flat()).map(unranked),
    compressedPlan(lines, 2),
  );
  if ("failure" in outcome) return outcome;
  const { trains } = outcome;
  return {
    trains: trains.length,
    // A headway to the permitted curve lets a train meet its indication limit, but not lose time.
    hindered: trains.filter(
      ({ hindrances, delay }) =>
        hindrances > 0 && (traffic.headways.curve === "indication" || (delay ?? 0) > SLOWED),
    ).length,
    longestDelay: trains.reduce((longest, { delay }) => Math.max(longest, delay ?? 0), 0),
  };
}

/** The time that a saturated line takes for one timetable's trains, once its queue has formed. */
function saturate(
  traffic: Traffic,
  line: Compression,
  wanted: number,
): Checked<{ period: Seconds }> {
  const count = clamp(Math.ceil(wanted / line.slots.length), FEWEST_ROUNDS, wanted);
  const cycles = compressedServices(line, count, 0).map((cycle) =>
    cycle.map((service, slot): Service => {
      const { calls } = line.slots[slot].kind.lone;
      const early = service.depart * (1 - 1 / OVERLOAD);
      return {
        ...shiftedService(unranked(service), -early),
        // A late train would cut a booked wait short, which the computed headway does not.
        times: service.times.map(({ dwell, earliestDeparture }, i) => ({
          dwell: i < calls.length ? calls[i].depart - calls[i].arrive : dwell,
          earliestDeparture: earliestDeparture - early,
        })),
      };
    }),
  );
  const outcome = runOf(traffic, cycles.flat());
  if ("failure" in outcome) return outcome;
  const arrivals = new Map(outcome.trains.map(({ service, arrive }) => [service, arrive ?? NaN]));
  const done = cycles.map((cycle) =>
    cycle.reduce((last, service) => Math.max(last, arrivals.get(service) ?? NaN), -Infinity),
  );
  // The last trains have nobody behind them, and the first nobody ahead.
  const [first, last] = [Math.floor(count / 3), count - 2];
  return { period: (done[last] - done[first]) / (last - first) };
}

export const NOT_RUN: JointFigures = {
  saturated_headway_s: null,
  saturated_trains_per_hour: null,
  hindered_trains: null,
};

/** The figures of running the trains together. `lines` are the compressions, the busiest first. */
export function jointFigures(
  traffic: Traffic,
  lines: readonly Compression[],
  onFailure: (failure: string) => void,
): JointFigures {
  const figures = { ...NOT_RUN };
  const unhindered = runCompressed(traffic, lines);
  if ("failure" in unhindered) onFailure(`the compressed run ended as ${unhindered.failure}`);
  else figures.hindered_trains = unhindered.hindered;
  const saturated = saturate(traffic, lines[0], WANTED_TRAINS);
  if ("failure" in saturated) onFailure(`the saturated run ended as ${saturated.failure}`);
  else {
    const headway = saturated.period / busiestPlace(traffic.slots).trains;
    figures.saturated_headway_s = rounded(headway);
    figures.saturated_trains_per_hour = rounded(HOUR / headway);
  }
  return figures;
}

/** The shortest sequence of trains of which a line's timetable is only a repetition. */
function patternOf({ slots }: Compression): Compression["slots"] {
  const length = slots.findIndex(
    (_, i) =>
      slots.length % (i + 1) === 0 &&
      slots.every(({ kind }, n) => kind === slots[n % (i + 1)].kind),
  );
  return slots.slice(0, length + 1);
}

/** Saturated over unhindered trains an hour, from a short run; undefined if that is too much work. */
function trialRatio(traffic: Traffic): number | undefined {
  const [line] = compressGroups({ ...traffic, slots: patternOf(compressGroups(traffic)[0]) });
  const round = sum(line.slots, ({ service: { pattern } }) =>
    travelled(pattern.path, pattern.path.to),
  );
  const rounds = Math.max(TRIAL_TRAINS / line.slots.length, FEWEST_ROUNDS);
  // Where trains pass each other, a part of the timetable does not stand for the whole.
  if (line.passing || rounds * round > TRIAL_DISTANCE) return undefined;
  const saturated = saturate(traffic, line, TRIAL_TRAINS);
  return "failure" in saturated ? undefined : line.period / saturated.period;
}

/**
 * A headway is that of trains which are never slowed. Where stops bind, trains that close up slowly
 * can be far more. Unless the rows have been run, `traffics` are theirs, for a short trial.
 */
export function saturationNotes(
  baseline: Explained,
  limit: Explained,
  traffics: readonly [Traffic, Traffic] | undefined,
): string[] {
  const stops = limit.bottlenecks.some(({ cause, share }) => cause === "stop" && share >= WEIGHTY);
  if (traffics && !stops) return [];
  const [now, then] = [baseline, limit].map(({ row }, i) => {
    const ratio = traffics && trialRatio(traffics[i]);
    return ratio ? ratio * row.trains_per_hour : row.saturated_trains_per_hour;
  });
  const opening = "The headways are those of trains that are never slowed.";
  if (now === null || then === null) {
    const advice = `${opening} A saturated line, on which they close up slowly before each platform, can pass far more; --simulate measures that.`;
    return traffics ? [advice] : [];
  }
  if (now < FAR_MORE * baseline.row.trains_per_hour && then < FAR_MORE * limit.row.trains_per_hour)
    return [];
  const digits = traffics ? 0 : 1;
  const [about, source] = traffics
    ? ["about ", ", in a short run; --simulate makes a longer one"]
    : ["", ""];
  return [
    `${opening} A saturated line, on which they close up slowly and keep no order, passes far more: ${about}${rounded(now, digits)} trains an hour as it is and ${rounded(then, digits)} with ${limit.label}, a gain of ${rounded(100 * (then / now - 1), 0)} %${source}.`,
  ];
}
