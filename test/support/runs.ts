// Runs a scenario with every log on, and answers questions about what each train did.
import { expect } from "vitest";
import type { Incident, IncidentKind, Sample } from "../../src/transmission/log-events.js";
import { scenarioFrom } from "../../src/scenario/scenario.js";
import { newLog, simulate, type RunOptions } from "../../src/simulation/simulation.js";
import { occupancyRow, type OccupancyRow } from "../../src/studies/run/rows.js";
import { tellDelays, type DelayRow, type TimingRow } from "../../src/studies/run/delay-rows.js";
import { causesOf, resultOf, runScenario, type TrainResult } from "../../src/studies/run/run.js";

function found<T>(thing: T | undefined, what: string): T {
  if (thing === undefined) throw new Error(`there is no ${what}`);
  return thing;
}

/** Distances are those of the true front from the train's first place. */
function trainRun(
  result: TrainResult,
  samples: Sample[],
  incidents: Incident[],
  occupancy: OccupancyRow[],
) {
  /** The acceleration is constant between two samples, so this is exact. */
  function passing(distance: number) {
    const next = samples.findIndex((sample, i) => i > 0 && sample.distance >= distance);
    const to = found(samples[next], `passage of ${result.id} at ${distance} m`);
    const from = samples[next - 1];
    const run = distance - from.distance;
    if (run <= 0) return from;
    const share = run / (to.distance - from.distance);
    const speed = Math.sqrt(from.speed ** 2 + share * (to.speed ** 2 - from.speed ** 2));
    return { speed, time: from.time + (2 * run) / (from.speed + speed) };
  }
  const all = (kind: IncidentKind) => incidents.filter((incident) => incident.kind === kind);
  const speedKmhAt = (distance: number) => passing(distance).speed * 3.6;

  return {
    ...result,
    samples,
    incidents,
    occupancy,
    all,
    first: (kind: IncidentKind) => found(all(kind)[0], `${kind} of ${result.id}`),
    /** The first sample with this status. */
    firstIn: (status: Sample["status"]) =>
      found(
        samples.find((sample) => sample.status === status),
        `${status} status of ${result.id}`,
      ),
    /** The statuses in the order shown, each once for as long as it lasted. */
    statuses: samples.map(({ status }) => status).filter((status, i, all) => status !== all[i - 1]),
    /** Its first passage through the section that holds this place. */
    sectionAt: (track: string, at: number) =>
      found(
        occupancy.find(
          (row) =>
            row.track === track &&
            Math.min(row.from_m, row.to_m) <= at &&
            at <= Math.max(row.from_m, row.to_m),
        ),
        `passage of ${result.id} over ${track} ${at} m`,
      ),
    timeAt: (distance: number) => passing(distance).time,
    speedKmhAt,
    topSpeedKmh: (from: number, to: number) =>
      Math.max(
        speedKmhAt(from),
        speedKmhAt(to),
        ...samples
          .filter(({ distance }) => from < distance && distance < to)
          .map(({ speed }) => speed * 3.6),
      ),
  };
}

export type TrainRun = ReturnType<typeof trainRun>;

export function simulated(data: object, options: Omit<RunOptions, "log"> = {}) {
  const samples: Sample[] = [];
  const incidents: Incident[] = [];
  const occupancy: OccupancyRow[] = [];
  const log = newLog()
    .on("sample", (sample) => samples.push(sample))
    .on("incident", (incident) => incidents.push(incident))
    .on("balise", (incident) => incidents.push(incident))
    .on("occupancy", (row) => occupancy.push(occupancyRow(row)));
  const result = runScenario(scenarioFrom(data), { ...options, log });
  return {
    ...result,
    /** The train of this name, or else the first. */
    train(id = result.trains[0].id) {
      const own = <T extends { train: string }>(rows: T[]) => rows.filter((r) => r.train === id);
      const train = result.trains.find((train) => train.id === id);
      return trainRun(found(train, `train ${id}`), own(samples), own(incidents), own(occupancy));
    },
  };
}

/** A run that must complete. */
export function completed(data: object, options: Omit<RunOptions, "log"> = {}) {
  const run = simulated(data, options);
  const causes = [...run.violation_details, ...run.standstills].map(({ message }) => message);
  expect(run.status, causes.join("; ")).toBe("completed");
  return run;
}

/** Matches a number within `tolerance` of `expected`: `expect(x).toEqual(near(10, 0.5))`. */
export function near(expected: number, tolerance: number) {
  const describe = () => `${expected} ± ${tolerance}`;
  return {
    $$typeof: Symbol.for("jest.asymmetricMatcher"),
    asymmetricMatch: (actual: unknown) =>
      typeof actual === "number" && Math.abs(actual - expected) <= tolerance,
    toAsymmetricMatcher: describe,
    [Symbol.for("chai/inspect")]: describe,
  };
}

/** A run that must complete, with the rows of timings.csv and delays.csv. */
export function accounted(data: object) {
  const scenario = scenarioFrom(data);
  const outcome = simulate(scenario.setup);
  const timings: TimingRow[] = [];
  const delays: DelayRow[] = [];
  tellDelays(outcome, { onTiming: (row) => timings.push(row), onDelay: (row) => delays.push(row) });
  const run = resultOf(scenario, outcome);
  expect(run.status, causesOf(run).join("; ")).toBe("completed");
  return {
    ...run,
    timings,
    delays,
    train(id = run.trains[0].id) {
      const own = <T extends { train: string }>(rows: T[]) => rows.filter((r) => r.train === id);
      const train = run.trains.find((train) => train.id === id);
      return { ...found(train, `train ${id}`), timings: own(timings), delays: own(delays) };
    },
  };
}
