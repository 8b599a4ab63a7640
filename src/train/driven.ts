// A train with the driver that its luck gives it, and the strategy that its booking names.
import type { Chance } from "../kernel/random.js";
import { pacingOf } from "./driving/pacing/pacing.js";
import { FASTEST } from "./driving/strategy.js";
import { drawnStyle } from "./driving/style.js";
import { Movement, type Surroundings } from "./movement.js";
import type { Service } from "./service.js";

export function movementOf(
  service: Service,
  chance: Chance,
  surroundings?: Surroundings,
): Movement {
  const { rules } = service.pattern;
  const style = drawnStyle(rules.style, rules.driverScatter, chance, service.name);
  const strategy = service.strategy ?? pacingOf(service, chance, style) ?? FASTEST;
  return new Movement(service, chance, style, strategy, surroundings);
}
