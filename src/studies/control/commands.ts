// The commands of a user's dispatcher, as they are written: each is checked, and then put to the run.
import * as z from "zod";
import { keyName, suggestion } from "../../kernel/faults.js";
import { fromKmh } from "../../kernel/units.js";
import { sectionAt } from "../../scenario/compile/dispatching.js";
import { compileDisruption } from "../../scenario/compile/disruptions.js";
import { newPlacesSchema, wayThrough } from "../../scenario/compile/timetable/new-places.js";
import { Findings } from "../../scenario/findings.js";
import type { Scenario } from "../../scenario/scenario.js";
import { disruptionSchema } from "../../scenario/schema/disruption.js";
import { orderSchema } from "../../scenario/schema/scenario.js";
import { id, mapping, speedLimit } from "../../scenario/schema/values.js";
import { validate } from "../../scenario/validate.js";
import * as commands from "../../simulation/commands.js";
import type { Named, Refusal } from "../../simulation/commands.js";
import { authorisedTo, fixedToOf } from "../../simulation/rerouting.js";
import type { Simulation } from "../../simulation/simulation.js";

/** What a command is put to. */
export interface Target {
  readonly scenario: Scenario;
  readonly simulation: Simulation;
}

interface Command {
  /** The names of its parameters, in their order. */
  readonly parameters: readonly string[];
  readonly give: (target: Target, params: readonly unknown[]) => Refusal;
}

/** A fault's key counts from `depth` on, after the name of the parameter that holds it. */
function reasonOf({ errors }: Findings, parameter?: string, depth = 0): string {
  const reasons = errors.map(({ path, message }) => {
    const key = parameter && path.length > 0 ? [parameter, ...path.slice(depth)] : path;
    return key.length > 0 ? `${keyName(key)}: ${message}` : message;
  });
  return reasons.join("; ");
}

function command<Shape extends z.ZodRawShape>(
  shape: Shape,
  give: (target: Target, params: z.output<z.ZodObject<Shape>>) => Refusal,
): Command {
  const parameters = Object.keys(shape);
  const schema = mapping(shape);
  return {
    parameters,
    give(target, params) {
      const findings = new Findings();
      const given = Object.fromEntries(parameters.map((name, i) => [name, params[i]]));
      const checked = validate(schema, given, findings);
      return checked && findings.errors.length === 0 ? give(target, checked) : reasonOf(findings);
    },
  };
}

function find({ simulation: { fleet } }: Target, name: string): Named | string {
  const ranks = fleet.ranks();
  const rank = ranks.get(name);
  if (rank !== undefined) return { name, rank };
  return `there is no train "${name}"${suggestion(name, [...ranks.keys()])}`;
}

function toTrain(target: Target, name: string, give: (train: Named) => Refusal): Refusal {
  const train = find(target, name);
  return typeof train === "string" ? train : give(train);
}

export const COMMANDS = {
  hold: command({ train: id }, (target, { train }) =>
    toTrain(target, train, (named) => commands.hold(target.simulation, named)),
  ),

  release: command({ train: id }, (target, { train }) =>
    toTrain(target, train, (named) => commands.release(target.simulation, named)),
  ),

  setSpeed: command(
    { train: id, speed_kmh: speedLimit.nullable() },
    (target, { train, speed_kmh }) =>
      toTrain(target, train, (named) =>
        commands.setSpeed(
          target.simulation,
          named,
          speed_kmh === null ? undefined : fromKmh(speed_kmh),
        ),
      ),
  ),

  reroute: command({ train: id, places: newPlacesSchema }, (target, { train: name, places }) =>
    toTrain(target, name, (named) => {
      const { simulation, scenario } = target;
      const { fleet } = simulation;
      const gone = commands.whyGone(fleet, named);
      if (gone !== undefined) return gone;
      const train = fleet.trainOf(named.rank);
      const situation = {
        service: fleet.departures[named.rank].planned,
        name,
        fixedTo: train ? fixedToOf(train) : -Infinity,
        settledTo: train ? authorisedTo(train.chain.locking) : 0,
      };
      const findings = new Findings();
      const way = wayThrough(situation, places, scenario.ways, scenario.infrastructure, findings);
      return way ? commands.takeWay(simulation, named, way) : reasonOf(findings, "places");
    }),
  ),

  order: command({ order: orderSchema }, (target, { order }) => {
    const findings = new Findings();
    const section = sectionAt(order, ["order"], target.scenario.infrastructure, findings);
    if (!section) return reasonOf(findings);
    const trains: Named[] = [];
    for (const name of order.trains) {
      const train = find(target, name);
      if (typeof train === "string") return train;
      if (trains.some((other) => other.name === name)) return `${name} is listed twice`;
      trains.push(train);
    }
    return commands.fixOrder(
      target.simulation,
      { name: "", section, trains: order.trains },
      trains,
    );
  }),

  disrupt: command({ id, disruption: disruptionSchema }, (target, { id: name, disruption }) => {
    if (name.trim() === "") return "id: cannot be blank";
    const findings = new Findings();
    const compiled = compileDisruption(name, disruption, target.scenario.railway, findings);
    return compiled
      ? commands.disrupt(target.simulation, compiled)
      : reasonOf(findings, "disruption", 2);
  }),

  lift: command({ id }, (target, { id: name }) => commands.lift(target.simulation, name)),
};

export type CommandName = keyof typeof COMMANDS;
