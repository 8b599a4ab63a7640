// Traction energy against running time: what each strategy makes of a supplement.
import { COLOUR, nthPen, type Dot, type Figure, type Layer } from "../../../figures/figure.js";
import { fixed } from "../../../figures/words.js";
import { SAME_PLACE } from "../../../kernel/units.js";
import type { TrainOutcome } from "../../../simulation/outcome.js";
import type { Booking, Strategy, TimingPoint } from "../../../timetable/booking.js";
import { movementOf } from "../../../train/driven.js";
import type { Load } from "../../../train/dynamics/dynamics.js";
import { doesWork, EnergyMeter } from "../../../train/dynamics/energy.js";
import { NOMINAL_CHANCE, runFreely } from "../../../train/free-run.js";
import type { ServicePattern } from "../../../train/service-pattern.js";
import { unbookedService } from "../../../train/service.js";
import { shortestRunOf } from "../../../train/shortest-run.js";
import { toKwh } from "../groups.js";

const SUPPLEMENTS_PCT = [0, 1, 2, 4, 7, 10, 15, 20];

const STRATEGIES = { timetable: "Evenly slower", eco: "Least energy" } as const;

/** A train alone, with no dwell and with the same supplement between all its stops. */
function runWith(pattern: ServicePattern, load: Load, strategy: Strategy, percent: number): Dot {
  const { places, stops, leaves, dynamics, path } = pattern;
  const shortest = shortestRunOf(pattern);
  const ends = [...stops.map(({ place }) => place), ...(leaves ? [places.length - 1] : [])];
  const timings = ends.map((place, stage): TimingPoint => ({
    place: places[place],
    event: "arrive",
    after: shortest.arrivalOf(stage) * (1 + percent / 100),
    stage,
  }));
  const service = unbookedService(pattern);
  const bookings = service.bookings.map((booking): Booking => ({ ...booking, strategy, timings }));
  const meter = new EnergyMeter(load, dynamics.slope);
  let time = 0;
  runFreely(movementOf({ ...service, bookings }, NOMINAL_CHANCE), true, (piece, elapsed) => {
    if (leaves && piece.position >= path.to - SAME_PLACE) return false;
    if (elapsed > 0 && doesWork(piece)) meter.add(piece);
    time += elapsed;
    return true;
  });
  return { x: time, y: toKwh(meter.traction), tip: `${percent} % supplement` };
}

/** From setting off until arriving, without the dwells at its booked stops. */
function runningTime({ depart, arrive, calls }: TrainOutcome): number {
  const [from, to] = [depart ?? NaN, arrive ?? NaN];
  const onTheWay = calls.filter((call) => call.arrive > from && call.arrive < to);
  return onTheWay.reduce(
    (time, call) => time - ((call.depart ?? call.arrive) - call.arrive),
    to - from,
  );
}

/** `trains` have arrived, and share a pattern. Undefined for stock without a mass. */
export function energyFigure(name: string, trains: readonly TrainOutcome[]): Figure | undefined {
  const { pattern } = trains[0].service;
  const { load } = pattern.dynamics;
  if (!load) return undefined;
  const curves = (["timetable", "eco"] as const).flatMap((strategy, n): Layer[] => {
    const dots = SUPPLEMENTS_PCT.map((percent) => runWith(pattern, load, strategy, percent));
    const legend = STRATEGIES[strategy];
    return [
      { kind: "lines", name: legend, pen: nthPen(n), lines: [dots.map(({ x, y }) => [x, y])] },
      { kind: "dots", legend, pen: { ...nthPen(n), size: 2.5 }, dots },
    ];
  });
  const dots = trains.map((train) => {
    const [x, y] = [runningTime(train), toKwh(train.work?.traction ?? 0)];
    return { x, y, tip: `${train.booking.name}: ${fixed(y)} kWh in ${fixed(x, 0)} s` };
  });
  return {
    title: `Energy against running time of ${name}`,
    caption:
      "The curves are those of a train alone, with the same supplement between all its stops and no other timing point. Booked dwells do not count.",
    x: { label: "Running time", unit: "s" },
    y: { label: "Traction energy at the wheel", unit: "kWh" },
    layers: [
      ...curves,
      {
        kind: "dots",
        legend: "As the trains ran",
        pen: { colour: COLOUR.black, symbol: "diamond" },
        dots,
      },
    ],
  };
}
