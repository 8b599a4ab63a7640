// Refuses a train that could not be run on its path, and warns of one that would run but surprise.
import { valueAt } from "../../../kernel/steps.js";
import { JUST_BEYOND, rounded, SAME_SPEED, toKmh, type Metres } from "../../../kernel/units.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import { heldSpeed } from "../../../trackside/crossings/crossing-plan.js";
import { placeAt } from "../../../infrastructure/path.js";
import {
  entryEnd,
  type Junction,
  type Layout,
  type SwitchPosition,
} from "../../../infrastructure/network.js";
import { SIGHT_MARGIN } from "../../../infrastructure/on-sight.js";
import type { Findings } from "../../findings.js";
import { BARRED } from "../signalling.js";

function checkSignalling(
  name: string,
  pattern: ServicePattern,
  place: (position: Metres) => string,
  findings: Findings,
): void {
  const { signals, stock, routes, crossings } = pattern;
  const home = ["trains", name];
  const barred = signals.levels.extents.find(({ value }) => value.name === BARRED);
  if (barred) {
    findings.error(
      [...home, "stock"],
      `"${stock.name}" is not fitted, and from ${place(Math.max(barred.from, 0))} there is only ETCS; set signalling.deployment: mixed, or supervised: false`,
    );
  }
  for (const block of signals.byRadio ? [] : routes.blocks) {
    const distant = signals.signalAt(block)?.distant ?? 0;
    const needs = valueAt(signals.profile, distant) ** 2 / (2 * stock.motion.deceleration);
    if (distant <= 0 || needs <= block.eoa - distant) continue;
    findings.warn(
      home,
      `needs ${rounded(needs, 0)} m to stop from line speed, but is warned of ${block.marker?.name ?? ""} only ${rounded(block.eoa - distant, 0)} m before it; its driver is taken to be warned in time`,
    );
    break;
  }
  const lost = signals.levels.values.at(-1)?.transmission === "auxiliary_light";
  if (lost && pattern.rules.signalling.level.transmission !== "auxiliary_light") {
    findings.warn(
      [...home, "position_known"],
      "no sound balise group lies on its way, so it stays outside supervision",
    );
  }
  for (const ahead of crossings) {
    const speed = heldSpeed(signals.profile, ahead);
    if (speed === undefined) continue;
    findings.warn(
      home,
      `is held to ${rounded(toKmh(speed), 1)} km/h before crossing ${ahead.crossing.id}, whose approach section is too short for its warning time`,
    );
  }
}

function checkOnSight(name: string, { stops, routes }: ServicePattern, findings: Findings): void {
  for (const stop of stops.filter(({ onSight }) => onSight)) {
    const end = stop.position + SIGHT_MARGIN;
    const marker = routes.blocks.find(
      ({ eoa, marker }) => marker && stop.position <= eoa && eoa <= end,
    )?.marker;
    if (marker) {
      findings.error(
        ["trains", name, "path"],
        `the stop on sight at ${stop.name} leaves no room for a train ahead before ${marker.name}; put it further back`,
      );
    } else if (!routes.passages.some(({ onSight, to }) => onSight && to === end)) {
      findings.warn(
        ["trains", name, "path"],
        `the stop on sight at ${stop.name} can be entered only when its section is free: it lies at the section's border, or the marker before needs that section`,
      );
    }
  }
}

export function checkPattern(
  name: string,
  pattern: ServicePattern,
  layout: Layout,
  findings: Findings,
): void {
  const { stock, path, entrySpeed, stops, routes, runaway } = pattern;
  const home = ["trains", name];
  const place = (position: Metres): string => {
    const { track, at } = placeAt(path, Math.max(position, path.from));
    return `${track.name} ${rounded(at, 1)} m`;
  };

  checkSignalling(name, pattern, place, findings);
  checkOnSight(name, pattern, findings);
  if (runaway) {
    findings.error(
      home,
      `the ${runaway.brake} brake of "${stock.name}" cannot hold train "${name}" on the gradient from ${place(runaway.position)}`,
    );
  }
  if (
    path.from > JUST_BEYOND - stock.length &&
    layout.bufferStops.has(entryEnd(path.stretches[0]))
  ) {
    findings.warn(
      [...home, "path", 0],
      `the train of ${stock.length} m has only ${rounded(-path.from)} m between its front and the buffer stop behind it`,
    );
  }

  if (entrySpeed > 0) {
    const speedKey = [...home, "speed_kmh"];
    const limit = valueAt(pattern.speeds, 0);
    const brakingDistance = entrySpeed ** 2 / (2 * stock.motion.deceleration);
    if (entrySpeed > stock.maxSpeed + SAME_SPEED) {
      findings.error(
        speedKey,
        `exceeds the ${rounded(toKmh(stock.maxSpeed))} km/h of stock "${stock.name}"`,
      );
    } else if (entrySpeed > limit + SAME_SPEED) {
      findings.warn(
        speedKey,
        `exceeds the limit of ${rounded(toKmh(limit))} km/h at the first place`,
      );
    }
    if (stops.length > 0 && brakingDistance > stops[0].position + JUST_BEYOND) {
      findings.error(
        speedKey,
        `the train needs ${rounded(brakingDistance, 1)} m to stop, but ${stops[0].name} is ${rounded(stops[0].position, 1)} m ahead`,
      );
    }
  }

  let passage = 0;
  for (const block of routes.blocks) {
    const needs = new Map<Junction, SwitchPosition>();
    for (; passage < block.passages; passage++) {
      for (const { junction, position } of routes.passages[passage].switches) {
        if ((needs.get(junction) ?? position) !== position) {
          findings.error(
            [...home, "path"],
            `needs switch ${junction.name} in both positions within one block; put a marker between`,
          );
        }
        needs.set(junction, position);
      }
    }
  }
}
