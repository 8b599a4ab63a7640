// The places of a train's path, which are picked on the plan or from menus.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { keyName } from "../../kernel/faults.js";
import { thingsOn } from "../../figures/plan/places.js";
import { isMapping } from "../../scenario/schema/values.js";
import type { Spot } from "../actions/action.js";
import { idsAt } from "../properties.js";
import type { Bench } from "./bench.js";
import { Menu, TextField } from "./parts.js";
import { textOf } from "./values.js";

type Place = Record<string, unknown>;

const DWELL_S = 60;

/** What the menu of a place sets. All its other keys stay. */
function whereOf({ track, station, platform }: Place): string {
  const names = station === undefined ? { track } : { station, platform };
  return JSON.stringify(names, (_, value: unknown) =>
    typeof value === "number" ? String(value) : value,
  );
}

function optionsOf(data: unknown): [string, string][] {
  const stations = idsAt(data, ["network", "stations"]).flatMap((station): [string, string][] => [
    [whereOf({ station }), station],
    ...idsAt(data, ["network", "stations", station, "platforms"]).map(
      (platform): [string, string] => [
        whereOf({ station, platform }),
        `${station}, platform ${platform}`,
      ],
    ),
  ]);
  const tracks = idsAt(data, ["network", "tracks"]).map((track): [string, string] => [
    whereOf({ track }),
    `Track ${track}`,
  ]);
  return [...stations, ...tracks];
}

function spotsOf({ plan }: Bench, places: readonly Place[]): Spot[] {
  return places.flatMap(({ track, at_m, station, platform }) => {
    const key =
      station === undefined
        ? ["tracks", track]
        : ["stations", station, ...(platform === undefined ? [] : ["platforms", platform])];
    const zone = plan && thingsOn(plan).get(keyName(["network", ...key.map(String)]))?.zones[0];
    return zone
      ? { track: zone[0], at: typeof at_m === "number" ? at_m : (zone[1] + zone[2]) / 2 }
      : [];
  });
}

function without(place: Place, ...keys: string[]): Place {
  return Object.fromEntries(Object.entries(place).filter(([key]) => !keys.includes(key)));
}

export function Places({
  bench,
  path,
  change,
}: {
  bench: Bench;
  path: unknown;
  change: (places: Place[]) => void;
}): JSX.Element {
  const given = (Array.isArray(path) ? path : []).map((place: unknown) =>
    isMapping(place) ? place : {},
  );
  // The places picked so far. They replace the path once there are two.
  const [picking, setPicking] = useState<Place[]>();
  const places = picking ?? given;
  const set = (next: Place[]): void => {
    if (picking) setPicking(next);
    if (!picking || next.length > 1) change(next);
  };
  useEffect(() => {
    if (!picking) return undefined;
    const picker: Bench["picker"] = ({ track, at }, platform) => {
      const dwell = picking.length > 0 && { stop_s: DWELL_S };
      set([
        ...picking,
        platform ? { station: platform[2], platform: platform[4], ...dwell } : { track, at_m: at },
      ]);
    };
    bench.update({ picker, picked: spotsOf(bench, picking) });
    return () => {
      bench.update({ picker: undefined, picked: [] });
    };
  }, [picking]);

  const options = optionsOf(bench.data);
  const number = (i: number, key: string, label: string): JSX.Element => (
    <TextField
      label={`${label} of place ${i + 1}`}
      value={textOf(places[i][key])}
      change={(text) => {
        const value = Number.isFinite(Number(text)) ? Number(text) : text;
        set(
          places.with(
            i,
            text.trim() === "" ? without(places[i], key) : { ...places[i], [key]: value },
          ),
        );
      }}
    />
  );
  return (
    <div class="places">
      <span>Place</span>
      <span>At (m)</span>
      <span>Stop (s)</span>
      <span />
      {places.map((place, i) => (
        <>
          <Menu
            label={`Place ${i + 1}`}
            value={whereOf(place)}
            options={options}
            change={(where) => {
              const rest = without(place, "track", "at_m", "station", "platform");
              set(places.with(i, { ...(JSON.parse(where) as Place), ...rest }));
            }}
          />
          {place.station === undefined ? number(i, "at_m", "Chainage") : <span />}
          {number(i, "stop_s", "Stop")}
          <span>
            <button
              type="button"
              aria-label={`Add a place after place ${i + 1}`}
              onClick={() => {
                set(
                  places.toSpliced(i + 1, 0, without(place, "stop_s", "arrive", "depart", "pass")),
                );
              }}
            >
              +
            </button>
            <button
              type="button"
              aria-label={`Remove place ${i + 1}`}
              disabled={places.length < 2}
              onClick={() => {
                set(places.toSpliced(i, 1));
              }}
            >
              ×
            </button>
          </span>
        </>
      ))}
      <p class="bar">
        <button
          type="button"
          aria-pressed={picking !== undefined}
          onClick={() => {
            setPicking(picking ? undefined : []);
          }}
        >
          {picking ? "Stop picking" : "Pick on the plan"}
        </button>
        {picking && (
          <span class="hint">
            Click where it starts, each platform that it stops at, and where it ends.
          </span>
        )}
      </p>
    </div>
  );
}
