// What can be done to a run from outside, between two of its events.
import { liesBeyond } from "../infrastructure/path-routes.js";
import type { Section } from "../infrastructure/sections.js";
import { SAME_PLACE } from "../kernel/units.js";
import { needDispatcher } from "../traffic/dispatcher.js";
import type { ServicePattern } from "../train/service-pattern.js";
import type { Service } from "../train/service.js";
import type { RunEvent } from "./events.js";
import type { Fleet } from "./fleet.js";
import { spacedByReports } from "./trackside-chain.js";
import type { Train } from "./train.js";
import type { World } from "./world.js";

export type Answer = { accepted: true } | { accepted: false; reason: string };

const ACCEPTED: Answer = { accepted: true };

function refused(reason: string): Answer {
  return { accepted: false, reason };
}

export class Commands {
  constructor(
    private readonly world: World<RunEvent>,
    private readonly fleet: Fleet,
  ) {}

  /** A disturbed section reads occupied, so no new route is set through it. */
  disturbSection(section: Section, disturbed: boolean): void {
    const { detection, interlocking, reported } = this.world;
    detection.setDisturbed(section, disturbed);
    if (!detection.isOccupied(section)) reported?.footprints.detectedFree(section);
    reported?.footprints.changed(section);
    interlocking.offerSoon(section);
    this.fleet.deadlocked = false;
  }

  /**
   * The RBC sends a train an authority to the end of another of its locked routes, which may be a
   * shorter one (SUBSET-026 3.8.5.1). The routes stay locked, and the next lock extends it again.
   */
  authoriseTo(name: string, block: number): Answer {
    const train = this.find(name);
    if (!train) return refused(`${name} is not in the network`);
    const { link } = train.chain;
    const { pattern } = train.plan.movement;
    const end = pattern.routes.blocks.at(block);
    if (!link.radio || !pattern.signals.byRadio)
      return refused(`${name} does not have all its authorities by radio`);
    const given = end && link.sent && !liesBeyond(end, link.sent);
    if (!given || block < train.present.progress.firstBlock)
      return refused(`that route is not set and free for ${name}`);
    link.radio.rbc.authorise(end, link.radio.rbc.authority?.onSightTo, true);
    return ACCEPTED;
  }

  /** The train goes on as `service`. Only the part of its path that is not yet locked can change. */
  reroute(name: string, service: Service): Answer {
    const train = this.find(name);
    if (!train) return refused(`${name} is not in the network`);
    train.catchUp();
    const reason = this.whyNot(train, service.pattern);
    if (reason) return refused(reason);
    const { locking } = train.chain;
    const before = locking.routes;
    locking.routes = service.pattern.routes;
    if (!this.keepsTrafficMoving(train, service)) {
      locking.routes = before;
      return refused(`that path could lock ${name} and other trains in`);
    }
    train.reroute(service);
    return ACCEPTED;
  }

  private find(name: string): Train | undefined {
    return [...this.fleet.active].find(({ chain }) => chain.locking.runsAs === name);
  }

  private whyNot({ plan, chain, present }: Train, next: ServicePattern): string | undefined {
    const { setup } = this.world;
    const { pattern } = plan.movement;
    const { reserved, entered, held, train: name } = chain.locking;
    const [own, other] = [pattern.routes, next.routes];
    if (chain.locking.queued) return `${name} is far back in a queue outside`;
    const sameRoutes = own.blocks.slice(0, reserved).every(({ route, eoa }, i) => {
      const block = other.blocks.at(i);
      return (
        block?.route === route && (block.eoa === eoa || Math.abs(block.eoa - eoa) < SAME_PLACE)
      );
    });
    const sameSections = own.passages
      .slice(0, Math.max(entered, held))
      .every(({ section }, i) => other.passages.at(i)?.section === section);
    if (!sameRoutes || !sameSections)
      return `that path leaves the routes that are locked for ${name}`;
    const lockedTo = reserved > 0 ? own.blocks[reserved - 1].eoa : 0;
    const stopsWithin = ({ stops }: ServicePattern): string =>
      stops.flatMap(({ name, position }) => (position <= lockedTo ? name : [])).join();
    if (
      stopsWithin(pattern) !== stopsWithin(next) ||
      present.progress.stopsMade > next.stops.length
    )
      return `that path changes a stop on the routes that are locked for ${name}`;
    const alike =
      next.stock === pattern.stock &&
      next.signals.byRadio &&
      pattern.signals.byRadio &&
      spacedByReports(setup, next) === (chain.spacing !== undefined);
    if (!alike) return `${name} must keep its stock, Level 2 and its kind of separation`;
    const inOrder = setup.dispatching.orders.some(({ trains }) => trains.includes(name));
    return inOrder || setup.dispatching.plan ? `${name} runs in a fixed order` : undefined;
  }

  private keepsTrafficMoving({ chain }: Train, service: Service): boolean {
    const { dispatcher, setup } = this.world;
    if (dispatcher) return dispatcher.reroute(chain.locking, service);
    const running = [...this.fleet.active].map(({ plan }) => plan.movement.service);
    const all = [...setup.services, ...running, service];
    return setup.services.length < 2 || !needDispatcher(all, setup.dispatching);
  }
}
