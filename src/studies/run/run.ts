// The study `run`: all trains together, and the result that it reports.
import { group, sum } from "d3-array";
import type { Effect, Occurrence } from "../../traffic/disruption.js";
import { rounded, type Metres, type Seconds } from "../../kernel/units.js";
import type { Violation } from "../../transmission/log-events.js";
import type { Scenario } from "../../scenario/scenario.js";
import type { Outcome, RunStatus, Standstill, TrainOutcome } from "../../simulation/outcome.js";
import { startRun } from "../../simulation/regional-run.js";
import type { RunOptions } from "../../simulation/simulation.js";
import { finalLateness } from "../../analysis/lateness.js";
import { groupsOf, sumsOf, toKwh, type CategoryResult, type StationResult } from "./groups.js";
import { PUNCTUAL_S } from "./punctual.js";

export interface StopResult {
  place: string;
  arrive_s: number;
  depart_s: number | null;
  /** How far before the booked place the front stood. */
  shortfall_m: number;
  /** How much of the train stood behind the platform, or fouled a junction behind it. */
  overhang_m: number;
}

/** A moment is null if it never came. */
export interface TrainResult {
  id: string;
  depart_s: number | null;
  arrive_s: number | null;
  running_s: number | null;
  delay_s: number | null;
  hindrances: number;
  interventions: number;
  trips: number;
  distance_m: number;
  stops: StopResult[];
  category: string;
  /** At its last place, against the timetable. Early is negative. */
  late_s: number | null;
  /** The time that it lost to its own causes or a disruption, and to other trains. */
  primary_s: number;
  knock_on_s: number;
  /** Those two less `late_s`. It is negative where the booked times ask more than the train can do. */
  made_up_s: number | null;
  /** Of traction and of braking at the wheel. Null for stock without a mass. */
  energy_kwh: number | null;
  braking_kwh: number | null;
  /** Less what it feeds back. Null for stock without `supply`. */
  supply_kwh: number | null;
}

export interface StandstillResult {
  train: string;
  state: Standstill["state"];
  track: string;
  at_m: number;
  section: string | null;
  held_by: string[];
  message: string;
  /** The disruption with no end that keeps it there, or "hold". */
  disruption: string | null;
}

/** A disruption as it turned out. A moment is null where it lasted from the start, or to the end. */
export interface DisruptionResult {
  id: string;
  kind: Effect["kind"];
  from_s: number | null;
  to_s: number | null;
  /** The trains that lost time to it directly, and how much they lost. */
  trains: number;
  lost_s: number;
}

export interface ViolationResult {
  time_s: number;
  kind: Violation["kind"];
  trains: string[];
  message: string;
}

export interface RunResult {
  name: string;
  status: RunStatus;
  /** The run was interrupted, and the figures are those of the moment that it had reached. */
  partial: boolean;
  violations: number;
  /** From the earliest departure to the end of the run. */
  simulated_s: number;
  train_km: number;
  trains: TrainResult[];
  /** The trains that a deadlock or a stall has stopped for good. */
  standstills: StandstillResult[];
  violation_details: ViolationResult[];
  /** Stops made short, and trains that did not fit where they stood. */
  warnings: string[];
  /** The greatest `late_s` of a punctual train. */
  punctual_s: number;
  categories: CategoryResult[];
  stations: StationResult[];
  disruptions: DisruptionResult[];
}

/** A stop nearer than this to its booked place is not worth a warning. */
const NOTABLE: Metres = 0.5;

export function orNull(value: number | undefined): number | null {
  return value === undefined ? null : rounded(value);
}

export function inScenarioOrder(trains: readonly TrainOutcome[]): TrainOutcome[] {
  return trains.toSorted((a, b) => a.booking.index - b.booking.index);
}

function supplyOf({ work, service }: TrainOutcome): number | undefined {
  const { supply } = service.pattern.stock;
  if (!work || !supply) return undefined;
  const { efficiency, regeneration } = supply;
  return toKwh(work.traction / efficiency - work.braking * regeneration * efficiency);
}

export function trainResult(train: TrainOutcome): TrainResult {
  const { depart, arrive, hindrances, interventions, trips, work, service, booking } = train;
  const late = finalLateness(train);
  const { primary, knockOn } = sumsOf(train.losses);
  // What leaves its last stop is the train that it forms.
  const formed = service.bookings.at(service.bookings.indexOf(booking) + 1);
  return {
    id: train.booking.name,
    depart_s: orNull(depart),
    arrive_s: orNull(arrive),
    running_s: depart === undefined || arrive === undefined ? null : rounded(arrive - depart),
    delay_s: orNull(train.delay),
    hindrances,
    interventions,
    trips,
    distance_m: rounded(train.distance),
    stops: train.calls.map((call) => ({
      place: call.stop.name,
      arrive_s: rounded(call.arrive),
      depart_s: call.stop.place === formed?.firstPlace ? null : orNull(call.depart),
      shortfall_m: rounded(call.shortfall),
      overhang_m: rounded(call.overhang),
    })),
    category: booking.category,
    late_s: orNull(late),
    primary_s: rounded(primary),
    knock_on_s: rounded(knockOn),
    made_up_s: late === undefined ? null : rounded(primary + knockOn - late),
    energy_kwh: orNull(work && toKwh(work.traction)),
    braking_kwh: orNull(work && toKwh(work.braking)),
    supply_kwh: orNull(supplyOf(train)),
  };
}

function standstillResult(
  { train, state, track, at, fouls, section, heldBy, disruption }: Standstill,
  disruptions: readonly Occurrence[],
): StandstillResult {
  const place = `${track} ${rounded(at, 1)} m`;
  const waits = `${train} waits ${state === "outside" ? "to enter " : ""}at ${place}`;
  const kind = disruptions.find(({ effect }) => effect.name === disruption)?.effect.kind;
  const cause =
    disruption === undefined
      ? section === undefined
        ? ""
        : ` for section ${section}, held by ${heldBy.join(" and ")}`
      : kind
        ? ` for the ${kind.replace("_", " ")} "${disruption}", which never ends`
        : ", since it is held and never released";
  const message =
    state === "stalled"
      ? `${train} has stalled at ${place}: ${fouls ? "it stopped short, and stands on the switch that it must reverse over" : "its traction cannot move it"}`
      : waits + cause;
  return {
    train,
    state,
    track,
    at_m: rounded(at),
    section: section ?? null,
    held_by: [...heldBy],
    message,
    disruption: disruption ?? null,
  };
}

function disruptionResults({ disruptions, trains }: Outcome): DisruptionResult[] {
  const losses =
    disruptions.length > 0
      ? trains.flatMap((train) => train.losses.map((loss) => ({ train, ...loss })))
      : [];
  const byName = group(
    losses.filter(({ cause }) => cause === "disruption"),
    ({ by }) => by,
  );
  const moment = (time: Seconds): number | null => (Number.isFinite(time) ? rounded(time) : null);
  // A drawn one may not have happened at all.
  return disruptions
    .filter(({ from, to }) => from < to)
    .map(({ effect: { name, kind }, from, to }) => {
      const own = byName.get(name) ?? [];
      return {
        id: name,
        kind,
        from_s: moment(from),
        to_s: moment(to),
        trains: new Set(own.map(({ train }) => train)).size,
        lost_s: rounded(sum(own, ({ lost }) => lost)),
      };
    });
}

/** A train that a command has rerouted may have left out booked stops. */
function leftOut({ service: { diversion, bookings }, booking }: TrainOutcome): string[] {
  if (!diversion) return [];
  const { own, origins } = diversion;
  const next = bookings.at(bookings.indexOf(booking) + 1);
  const [first = 0, last = Infinity] = [booking, next].map(
    (each) => each && origins[each.firstPlace],
  );
  return own.pattern.stops
    .filter(({ place }) => place > first && place < last && !origins.includes(place))
    .map(({ name }) => `${booking.name} was rerouted, and left out its stop at ${name}`);
}

function stopWarnings({ id, stops }: TrainResult): string[] {
  const warnings: string[] = [];
  for (const { place, shortfall_m: short, overhang_m: overhang } of stops) {
    if (short > NOTABLE) warnings.push(`${id} stopped ${rounded(short, 1)} m short of ${place}`);
    if (short < -NOTABLE) warnings.push(`${id} stopped ${rounded(-short, 1)} m beyond ${place}`);
    if (overhang > NOTABLE)
      warnings.push(`${id} had an overhang of ${rounded(overhang, 1)} m at ${place}`);
  }
  return warnings;
}

export function resultOf({ spec }: Scenario, outcome: Outcome, punctual = PUNCTUAL_S): RunResult {
  const ordered = inScenarioOrder(outcome.trains);
  const trains = ordered.map(trainResult);
  return {
    name: spec.name,
    status: outcome.status,
    partial: outcome.status === "interrupted",
    violations: outcome.violations.length,
    simulated_s: rounded(outcome.duration),
    train_km: rounded(outcome.trains.reduce((sum, { distance }) => sum + distance, 0) / 1000),
    trains,
    standstills: outcome.standstills.map((each) => standstillResult(each, outcome.disruptions)),
    violation_details: outcome.violations.map(({ time, kind, trains, message }) => ({
      time_s: rounded(time),
      kind,
      trains: [...trains],
      message,
    })),
    warnings: [...trains.flatMap(stopWarnings), ...ordered.flatMap(leftOut)],
    punctual_s: punctual,
    ...groupsOf(ordered, punctual),
    disruptions: disruptionResults(outcome),
  };
}

/** Why a run did not complete, a sentence for each cause. */
export function causesOf({ violation_details, standstills }: RunResult): string[] {
  return [...violation_details, ...standstills].map(({ message }) => message);
}

/** Runs all trains of a scenario together. A collision ends the run. */
export function runScenario(scenario: Scenario, options: RunOptions = {}): RunResult {
  return resultOf(scenario, startRun(scenario.setup, options).run());
}
