// The timetable of railML 2, on the stations that the import has so far.
import type { Seconds } from "../../kernel/units.js";
import { checkScenario } from "../../scenario/scenario.js";
import type { PlaceSpec } from "../../scenario/schema/train.js";
import type { Written } from "../../scenario/schema/written.js";
import type { Things } from "../assembly.js";
import { momentOf } from "../calls.js";
import type { PlacedPlatform } from "../plan/plan.js";
import { elementsAt, type XmlElement } from "../xml.js";
import { runningParts } from "./days.js";
import { idOf, indexed, isTrue, refsAt, textOf, type RailmlSource } from "./source.js";
import type { Fleet } from "./stock.js";

const SCOPES = ["scheduled", "published", "calculated", "expected", "actual"];
const USUAL_DWELL: Seconds = 30;

interface Call {
  readonly element: XmlElement;
  readonly ocp: string;
  arrival: Seconds | undefined;
  departure: Seconds | undefined;
  stops: boolean;
  reverses: boolean;
  dwell: Seconds | undefined;
}

export interface Surroundings {
  /**
   * The platforms by the id of their ocp (operational control point), from the timetable's own file
   * if it has tracks, or else from any.
   */
  readonly platforms: ReadonlyMap<string, readonly PlacedPlatform[]>;
  readonly ocps: ReadonlyMap<string | undefined, XmlElement>;
  readonly fleet: Fleet;
  readonly date: string | undefined;
}

function inOrder(elements: readonly XmlElement[], key: string, source: RailmlSource): XmlElement[] {
  return elements.toSorted((a, b) => (source.number(a, key) ?? 0) - (source.number(b, key) ?? 0));
}

function callAt(element: XmlElement, source: RailmlSource): Call {
  const all = elementsAt(element, "times");
  const times =
    SCOPES.flatMap((scope) => all.filter((each) => textOf(each, "scope") === scope)).at(0) ??
    all.at(0);
  const [arrival, departure] = ["arrival", "departure"].map((key) => {
    const text = textOf(times, key);
    if (!times || text === undefined) return undefined;
    const match = /^(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:Z|[+-]\d\d:\d\d)?$/.exec(text);
    if (!match)
      throw source.fault(
        times,
        key,
        `expected a time such as 08:15:00, not "${text.slice(0, 50)}"`,
      );
    const hours = 24 * (source.number(times, `${key}Day`) ?? 0) + Number(match[1]);
    return 3600 * hours + 60 * Number(match[2]) + Number(match.at(3) ?? 0);
  });
  const type = textOf(element, "ocpType");
  return {
    element,
    ocp: textOf(element, "ocpRef") ?? "",
    arrival,
    departure,
    stops: type === undefined ? (departure ?? NaN) > (arrival ?? NaN) : type !== "pass",
    reverses: isTrue(element, "trainReverse"),
    dwell: source.duration(
      elementsAt(element, "stopDescription", "stopTimes").at(0),
      "minimalTime",
    ),
  };
}

/** Where one part ends and the next begins, the train calls once. */
function callsOf(parts: readonly XmlElement[], source: RailmlSource): Call[] {
  const calls: Call[] = [];
  for (const part of parts) {
    for (const element of inOrder(elementsAt(part, "ocpsTT", "ocpTT"), "sequence", source)) {
      const [call, last] = [callAt(element, source), calls.at(-1)];
      if (last?.ocp !== call.ocp) calls.push(call);
      else {
        last.departure = call.departure ?? last.departure;
        last.dwell ??= call.dwell;
        last.stops ||= call.stops;
        last.reverses ||= call.reverses;
      }
    }
  }
  return calls;
}

/** Finds the station of a call, by its ocp or else by any name or code that the ocp has. */
function finder(
  { platforms, ocps }: Surroundings,
  source: RailmlSource,
): (call: Call) => Written<PlaceSpec> | undefined {
  const { into } = source;
  const byName = new Map(into.ids("stations").map((id) => [id.toLowerCase(), id]));
  return ({ element, ocp: ref }) => {
    const ocp = ocps.get(ref);
    const own = platforms.get(ref) ?? [];
    const station =
      own.at(0)?.station ??
      [
        ...["name", "code", "abbrevation"].map((key) => textOf(ocp, key)),
        ...elementsAt(ocp, "designator").map((each) => textOf(each, "entry")),
        ref,
      ]
        .flatMap((name) => byName.get(name?.toLowerCase() ?? "") ?? [])
        .at(0);
    if (station === undefined) {
      into.skip(
        source.origin(ocp ?? element),
        `calls at ocp "${textOf(ocp, "name") ?? ref}", which is no station of the network`,
      );
      return undefined;
    }
    const [track, label] = [textOf(element, "trackRef"), textOf(element, "trackInfo")];
    const platform =
      own.find((each) => each.track.id === track)?.platform ??
      Object.keys(into.get("stations", station)?.platforms ?? {}).find((id) => id === label);
    if (platform === undefined && (track ?? label) !== undefined)
      into.assume(
        source.origin(element),
        `"${station}" has no platform on track "${track ?? label}", so any will do`,
      );
    return { station, ...(platform !== undefined && { platform }) };
  };
}

/** Each train, with the parts that run coupled on each section of its journey. */
function trainsOf(
  timetable: XmlElement,
  running: ReadonlySet<XmlElement>,
  source: RailmlSource,
): { train: XmlElement; sequences: XmlElement[][] }[] {
  const parts = indexed(elementsAt(timetable, "trainParts", "trainPart"));
  const alone = new Set(running);
  const trains = elementsAt(timetable, "trains", "train");
  const isCommercial = (train: XmlElement): boolean => textOf(train, "type") === "commercial";
  source.skipAll(
    trains.filter(isCommercial),
    "commercial trains repeat the parts of operational ones",
  );
  const whole = trains
    .filter((train) => !isCommercial(train))
    .map((train) => {
      const sequences = inOrder(elementsAt(train, "trainPartSequence"), "sequence", source).map(
        (sequence) =>
          refsAt(sequence, "trainPartRef").flatMap((ref) => {
            const part = parts.get(ref);
            if (!part) throw source.fault(sequence, "", `"${ref}" is no trainPart`);
            alone.delete(part);
            return running.has(part) ? part : [];
          }),
      );
      return { train, sequences: sequences.filter((its) => its.length > 0) };
    });
  return [
    ...whole.filter(({ sequences }) => sequences.length > 0),
    ...[...alone].map((part) => ({ train: part, sequences: [[part]] })),
  ];
}

export function readTimetable(
  timetable: XmlElement,
  around: Surroundings,
  source: RailmlSource,
): void {
  const { into } = source;
  into.count("trainPart", elementsAt(timetable, "trainParts", "trainPart").length);
  if (into.ids("stations").length === 0) {
    const cause =
      "there is no station for its trains; name a file with tracks and stations as well";
    if (into.ids("tracks").length === 0) throw source.fault(timetable, "", cause);
    source.skip(timetable, cause);
    return;
  }
  const find = finder(around, source);
  const found = trainsOf(timetable, runningParts(timetable, around.date, source), source).flatMap(
    ({ train, sequences }) => {
      const all = callsOf(
        sequences.map(([part]) => part),
        source,
      );
      const calls = all.flatMap((call) => {
        const place = find(call);
        return place ? { ...call, place } : [];
      });
      const depart = calls.at(0)?.departure ?? calls.at(0)?.arrival ?? NaN;
      if (calls.length < 2 || !(depart >= 0)) {
        source.skip(
          train,
          calls.length < 2
            ? "it has fewer than two calls on the network"
            : "it has no departure on the day",
        );
        return [];
      }
      if (![calls[0], calls[calls.length - 1]].every(({ stops }) => stops))
        source.assume(train, "starts and ends at rest, though it is to pass there");
      const path = calls.map(
        ({ place, stops, reverses, arrival, departure, dwell }, i): Written<PlaceSpec> => {
          if (i === 0 || i === calls.length - 1 || !(stops || reverses)) return place;
          const booked = (departure ?? NaN) - (arrival ?? NaN);
          if (dwell === undefined)
            source.assume(
              train,
              `has no minimalTime at a stop: it is the booked dwell, or else ${USUAL_DWELL} s`,
            );
          return {
            ...place,
            stop_s: dwell ?? (booked > 0 ? booked : USUAL_DWELL),
            ...(departure !== undefined && { depart: momentOf(departure) }),
            ...(reverses && { reverse: true }),
          };
        },
      );
      const spec: Things["trains"] = {
        stock: around.fleet.stockFor(sequences, source),
        depart: momentOf(depart),
        path,
      };
      return { train, spec };
    },
  );

  // Trains are checked here, so that one without a path does not cost the user the other thousand.
  const { network, stock } = into.scenario;
  const trains = Object.fromEntries(found.map(({ spec }, i) => [i, spec]));
  const { errors } = checkScenario({
    data: { network, stock, trains, signalling: { system: "none" } },
    locate: into.locate,
  });
  const causes = new Map(
    errors.map(({ key, message }) => [/^trains\.(\d+)/.exec(key)?.[1], message]),
  );
  found.forEach(({ train, spec }, i) => {
    const name = textOf(train, "trainNumber") ?? idOf(train);
    const cause = causes.get(String(i))?.replace(`train "${i}"`, "it");
    if (cause === undefined) into.add("trains", name, spec, source.origin(train));
    else source.skip(train, cause);
  });
  into.skip(
    source.origin(timetable),
    "arrival and passing times: trains run as fast as they can, and wait for their departures",
  );
}
