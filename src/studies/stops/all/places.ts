// The places of `stops --all`: one for each stop marker or booked stop, its direction and each stock.
import { greatest, group } from "d3-array";
import { placeKey, stoppingPlaces, aimOf } from "../../../analysis/stopping/places.js";
import type { Chance } from "../../../kernel/random.js";
import { rounded } from "../../../kernel/units.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { FASTEST } from "../../../train/driving/strategy.js";
import { uniform, type Service } from "../../../train/service.js";
import { approachAt, mishapText, type Approach } from "../approach.js";
import { MEDIAN_LUCK } from "../causes.js";
import { tryApproaches, type Mishap, type Stand } from "../stand.js";

export interface Approaches {
  readonly approaches: readonly Approach[];
  /** Why others are left out. */
  readonly warnings: readonly string[];
}

/** Where an attentive driver stops does not depend on the pace before, and planning a pace is slow. */
export function unpaced(service: Service): Service {
  const { attentive } = service.pattern.rules.style;
  return attentive ? uniform({ ...service, strategy: FASTEST }) : service;
}

/** Gives the stands of all approaches for one luck, in their order. */
export function runnerOf(approaches: readonly Approach[]): (chance: Chance) => (Stand | Mishap)[] {
  const indices = new Map(approaches.map((approach, index) => [approach, index]));
  const byTrain = [...group(approaches, ({ service }) => service).values()].map((own) =>
    own.sort((a, b) => a.position - b.position || a.block.index - b.block.index),
  );
  return (chance) => {
    const stands = new Array<Stand | Mishap>(approaches.length);
    for (const own of byTrain)
      tryApproaches(own, chance).forEach(
        (stand, i) => (stands[indices.get(own[i]) ?? NaN] = stand),
      );
    return stands;
  };
}

/** Each different approach that can be run, with how far short of its aim the train with median luck stands. */
export function soundApproaches(scenario: Scenario): Approaches & { short: Map<Approach, number> } {
  const services = scenario.setup.services.map(unpaced);
  const all = stoppingPlaces(services).map((place) => approachAt(scenario, place));
  const short = new Map<Approach, number>();
  const warnings: string[] = [];
  runnerOf(all)(MEDIAN_LUCK).forEach((stand, i) => {
    const approach = all[i];
    if (typeof stand === "string") warnings.push(`left out: ${mishapText(approach, stand)}`);
    else short.set(approach, rounded(stand.gap - (approach.position - aimOf(approach))));
  });
  return { approaches: [...short.keys()], warnings, short };
}

/**
 * Where the trains of one stock come to a place in several ways, that which stands shortest counts.
 * A train that runs up to a marker goes before one that waits at its platform.
 */
export function everyPlace(scenario: Scenario): Approaches {
  const { approaches, warnings, short } = soundApproaches(scenario);
  const byPlace = group(approaches, (each) => placeKey(each) + each.service.pattern.stock.name);
  const worst = [...byPlace.values()].flatMap((ways) => {
    const runUp = ways.filter(({ stop }) => stop === undefined);
    return greatest(runUp.length > 0 ? runUp : ways, (way) => short.get(way)) ?? [];
  });
  return { approaches: worst, warnings };
}
