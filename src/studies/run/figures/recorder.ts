// Listens to a run, and keeps the logs of the trains that its report draws.
import { extent, max, sort } from "d3-array";
import { separationOn } from "../../../analysis/separations.js";
import type { BaseLine } from "../../../figures/base-line.js";
import type { Passage } from "../../../infrastructure/path-routes.js";
import type { Section } from "../../../infrastructure/sections.js";
import type { Seconds } from "../../../kernel/units.js";
import type { TrainOutcome } from "../../../simulation/outcome.js";
import type { Setup } from "../../../simulation/setup.js";
import type { Log, LogKind, LogWriter } from "../../../simulation/world.js";
import type { Service } from "../../../train/service.js";
import type {
  Closure,
  Incident,
  Occupancy,
  Sample,
  SubsectionChange,
} from "../../../transmission/log-events.js";
import type { TimeWindow } from "../asked.js";
import { selectionBefore, type Selection, type View } from "./selection.js";
import { takenAt, TrainLog } from "./train-log.js";
import { boxedPassages } from "./ways.js";

/** What one time–distance graph shows. */
export interface DrawnWay {
  /** The train, or the entry of the timetable, whose path it is. */
  readonly name: string;
  readonly base: BaseLine;
  /** The sections and VSS of the base line, by name. */
  readonly passages: ReadonlyMap<string, Passage>;
  /** The train for whose sake it is drawn. */
  readonly focus: string | undefined;
  /** Those that get a line, out of the `users` that run along the way in the whole run. */
  readonly trains: readonly TrainLog[];
  readonly users: number;
  /** The use of its sections by all other trains. */
  readonly otherRows: readonly Occupancy[];
  /** Undefined if the graph lasts as long as its trains. Either end may be infinite. */
  readonly window: TimeWindow | undefined;
}

export class RunRecorder {
  /** The log of each train that is kept whole, by its name. */
  readonly trains = new Map<string, TrainLog>();
  /** Under hybrid separation, the changes of state of each VSS that one of those trains uses. */
  readonly subsections = new Map<Section, SubsectionChange[]>();
  /** The closures of level crossings, for as long as it listens. */
  readonly closures: Closure[] = [];
  /** How the other trains used the sections of the drawn ways, while a graph shows them. */
  readonly otherRows: Occupancy[] = [];
  /** A run that writes to this, in the place of the log, logs only the trains that someone wants. */
  readonly writer: LogWriter;
  /** Whether all that it wants has happened. */
  done = false;
  /** Whether its trains were chosen from an earlier run of the same scenario. */
  readonly isChosen: boolean;
  private views: View[];
  /** The logs by each name that their vehicles run under. */
  private readonly byName = new Map<string, TrainLog>();

  constructor(
    private readonly setup: Setup,
    log: Log,
    selection?: Selection,
  ) {
    const { views, logged, others } = selection ?? selectionBefore(setup);
    this.isChosen = selection !== undefined;
    this.views = [...views];
    for (const service of logged) this.keep(service);
    const kinds = ["sample", "occupancy"] as const;
    const unheard = new Set<LogKind>(kinds.filter((kind) => log.listenerCount(kind) === 0));
    const users = new Set(others.map(({ name }) => name));
    const wants = (kind: LogKind, { name }: Service): boolean =>
      this.trains.has(name) ||
      (kind === "occupancy" && !this.done && (this.mayReroute || users.has(name)));
    this.writer = {
      emit: log.emit.bind(log),
      listenerCount: (kind, service) =>
        service && unheard.has(kind) && !wants(kind, service) ? 0 : log.listenerCount(kind),
    };
    this.listen(log);
  }

  /** Whether it has the log of every train, so that any selection can be drawn from it. */
  get isWhole(): boolean {
    return this.trains.size === this.setup.services.length;
  }

  /** The time that the first graph shows. Undefined if the whole run is recorded, and wanted. */
  get window(): TimeWindow | undefined {
    const way = this.waysToShow.at(0);
    if (!way || (this.isWhole && !way.window)) return undefined;
    const [first, last] = extent(
      way.trains.flatMap(({ samples }) => samples),
      ({ time }) => time,
    );
    if (first === undefined) return undefined;
    const { from = -Infinity, to = Infinity } = way.window ?? {};
    return { from: from > -Infinity ? from : first, to: to < Infinity ? to : last };
  }

  /** To be read after the run. If none has a focus, a way on which a train was left standing comes first. */
  get waysToShow(): DrawnWay[] {
    const names = new Set<string>();
    const ways = this.views.map(({ way, focus, trains: services, users, window }): DrawnWay => {
      const trains = services.flatMap(({ name }) => this.trains.get(name) ?? []);
      const rest = [...this.trains.values()].filter((log) => !trains.includes(log));
      const otherRows = [...rest.flatMap(({ rows }) => rows), ...this.otherRows].filter(
        ({ passage }) => way.passages.has(passage.section.name),
      );
      const { service, index } = way.leg;
      const after = index > 0 ? ` after reversal ${index}` : "";
      const plain = service.entry + after;
      const name =
        focus !== undefined && (window || names.has(plain))
          ? focus + (names.has(focus) ? after : "")
          : (names.has(plain) ? service.name : service.entry) + after;
      names.add(name);
      const { base, passages } = way;
      return { name, base, passages, focus, trains, users, otherRows, window };
    });
    return ways.some(({ focus }) => focus !== undefined)
      ? ways
      : sort(ways, ({ trains }) => trains.every(({ left }) => left));
  }

  /** Only for a recorder that `isWhole`. */
  redraw({ views }: Selection): void {
    this.views = [...views];
  }

  /** Puts each train on the path that it took. What it had run of its planned path is part of that. */
  follow(trains: readonly TrainOutcome[]): void {
    const taken = new Map(trains.map(({ service }) => [service.name, service]));
    for (const log of this.trains.values()) {
      const planned = log.service;
      const service = taken.get(planned.name);
      if (!service || service.pattern === planned.pattern) continue;
      log.service = service;
      this.views = this.views.map((view) =>
        view.way.carries(service) && !view.way.carries(planned)
          ? { ...view, trains: [...view.trains, service], users: view.users + 1 }
          : view,
      );
    }
  }

  private get mayReroute(): boolean {
    return this.setup.disruptions.length > 0 || this.setup.dispatching.live;
  }

  private keep(service: Service): void {
    const log = new TrainLog(service);
    this.trains.set(service.name, log);
    for (const { name } of service.bookings) this.byName.set(name, log);
    for (const { section, piece } of boxedPassages(this.setup, service.pattern))
      if (separationOn(this.setup, piece) === "hybrid") this.subsections.set(section, []);
  }

  /** Stops once its trains are gone and its windows are over, so that the rest need not be logged. */
  private listen(log: Log): void {
    const running = new Set(this.trains.keys());
    const ends = this.views.map(({ window }) => window?.to ?? Infinity);
    let until: Seconds = max(ends.filter(Number.isFinite)) ?? -Infinity;
    const onSample = (sample: Sample): void => this.byName.get(sample.train)?.addSample(sample);
    const onSubsection = (change: SubsectionChange): void => {
      const changes = this.subsections.get(change.subsection);
      if (changes) changes.push(change);
      else if (this.mayReroute) this.subsections.set(change.subsection, [change]);
    };
    const onIncident = (incident: Incident): void => {
      const { kind, train, time } = incident;
      const own = this.byName.get(train);
      own?.addIncident(incident);
      if (kind === "left" && own && running.delete(own.service.name))
        until = Math.max(until, time + this.setup.times.routeRelease);
      if (running.size > 0 || time <= until) return;
      this.done = true;
      log.off("sample", onSample).off("subsection", onSubsection).off("incident", onIncident);
    };
    // A row and a closure are logged when they end, which may be after the last drawn train has gone.
    log.on("occupancy", (row) => {
      const own = this.byName.get(row.train);
      if (own) own.rows.push(row);
      else if ((!this.done || takenAt(row) <= until) && this.isDrawn(row)) this.otherRows.push(row);
    });
    log.on("closure", (closure) => {
      if (running.size > 0 || closure.closed <= until) this.closures.push(closure);
    });
    log.on("sample", onSample).on("subsection", onSubsection).on("incident", onIncident);
  }

  private isDrawn(row: Occupancy): boolean {
    return this.views.some(
      ({ way, window }) =>
        way.passages.has(row.passage.section.name) &&
        (!window || (takenAt(row) <= window.to && (row.released ?? Infinity) >= window.from)),
    );
  }
}
