// Presses the actions of the workbench as a user would, and tells what is wrong with the result.
import { describe, nowhere } from "../../src/kernel/faults.js";
import { edit, type Change } from "../../src/scenario/edit/document.js";
import { checkScenario } from "../../src/scenario/scenario.js";
import type { Spot, Value } from "../../src/workbench/actions/action.js";
import { ACTIONS } from "../../src/workbench/actions/actions.js";

export const EMPTY = { format: "etcsim/1", name: "My line" };

export function changed<Data>(data: Data, change: Change) {
  return edit({ data, locate: nowhere }, change).data as Data;
}

export function defaultsOf(data: unknown, id: string, spot?: Spot) {
  const fields = ACTIONS.find((action) => action.id === id).fields(data, spot);
  return Object.fromEntries(fields.map(({ key, value }) => [key, value]));
}

/** The document after an action, with its defaults but for `values`. */
export function pressed(data, id: string, values: Record<string, Value> = {}, spot?: Spot) {
  const all = { ...defaultsOf(data, id, spot), ...values };
  return changed(data, (draft) => {
    ACTIONS.find((action) => action.id === id).apply(draft, all);
  });
}

/** An empty page after these actions, each with its defaults. */
export function built(...ids: string[]) {
  return ids.reduce((data, id) => pressed(data, id), EMPTY);
}

/** All errors and warnings, but that there are no trains. */
export function faultsOf(data: unknown) {
  const { errors, warnings } = checkScenario({ data, locate: nowhere });
  return [...errors, ...warnings].map(describe).filter((text) => !text.endsWith("no trains"));
}

/** A line with a loop and a branch, in which every kind of reference names a track, station or train. */
export function richScenario() {
  const marker = { danger_point_m: 80, release_speed_kmh: 20 };
  return {
    network: {
      tracks: {
        main: {
          to_m: 9000,
          speed_kmh: [
            [0, 160],
            [3200, 100],
            [4700, 140],
          ],
          speed_backward_kmh: 120,
          speed_profiles: {
            heavy: {
              speed_kmh: [
                [0, 90],
                [6100, 70],
              ],
            },
          },
          gradient_permille: [
            [1500, 8],
            [5200, -6],
          ],
          curve_radius_m: [
            [2000, 400],
            [2600, 0],
          ],
          tunnels: { hill: { from_m: 5000, to_m: 5600 } },
          markers: {
            block: { every_m: 1700, ...marker },
            back: { every_m: 2100, facing: "backward", ...marker },
            home: { at_m: 8850, ...marker },
          },
          balises: { group: { every_m: 400 }, exact: { at_m: 4250, accuracy_m: 1 } },
          detectors: { spare: { at_m: 7300 } },
          crossings: { road: { at_m: 7700, zone_m: 12 } },
          xy: "0,0 3000,4000 7000,4000",
        },
        east: {
          from_m: 9000,
          to_m: 11_000,
          speed_kmh: 140,
          markers: { home: { at_m: 9200, facing: "backward", ...marker } },
          balises: { group: { every_m: 400 } },
        },
        spur: { to_m: 600, speed_kmh: 40, detectors: { clear: { at_m: 60 } } },
      },
      switches: { W: { toe: "main.to", normal: "east.from", reverse: "spur.from" } },
      buffer_stops: ["spur.to"],
      stations: {
        Mid: { platforms: { a: { track: "main", from_m: 4000, to_m: 4300 } } },
        Yard: { platforms: { b: { track: "spur", from_m: 200, to_m: 500 } } },
      },
    },
    stock: {
      unit: {
        length_m: 200,
        max_speed_kmh: 160,
        motion: { mass_t: 400, power_kw: 3000, max_force_kn: 200, deceleration: 0.6 },
        brakes: { type: "lambda", percentage: 180 },
      },
      goods: {
        length_m: 280,
        max_speed_kmh: 100,
        speed_profile: "heavy",
        motion: { mass_t: 1200, power_kw: 3000, max_force_kn: 300, deceleration: 0.4 },
        brakes: { type: "lambda", percentage: 100 },
      },
    },
    trains: {
      fast: {
        stock: "unit",
        path: [
          { track: "main", at_m: 0 },
          { station: "Mid", platform: "a", stop_s: 30 },
          { track: "main", at_m: 6500 },
          { track: "east", at_m: 11_000 },
        ],
        repeat: {
          every_s: 900,
          count: 2,
          changes: {
            2: {
              stock: "goods",
              path: [
                { track: "main", at_m: 300 },
                { track: "main" },
                { track: "east", at_m: 11_000 },
              ],
            },
          },
        },
      },
      back: {
        stock: "unit",
        depart: 2400,
        path: [
          { track: "east", at_m: 11_000 },
          { station: "Mid", stop_s: 30 },
          { track: "main", at_m: 0 },
        ],
        connections: [{ station: "Mid", train: "fast-1" }],
      },
    },
    signalling: {
      areas: { west: { tracks: ["main"], from_m: 0, to_m: 6000, rbc: "West" } },
      speed_restrictions: {
        works: { tracks: ["main"], from_m: 900, to_m: 1900, speed_kmh: 60 },
        all: { tracks: ["east", "main"], speed_kmh: 150 },
      },
      radio: { outages: { gap: { from: 9000, to: 9100, trains: ["fast-2", "back"] } } },
    },
    dispatching: { orders: { first: { track: "main", at_m: 8000, trains: ["fast-1", "back"] } } },
    disruptions: {
      slow: {
        kind: "speed_restriction",
        tracks: ["main"],
        from_m: 6200,
        to_m: 6900,
        speed_kmh: 50,
      },
      dark: { kind: "detection_failure", track: "main", at_m: 7000, from: 8000, to: 8100 },
      stuck: { kind: "switch_failure", switch: "W", from: 8000, to: 8100 },
      broken: { kind: "breakdown", train: "back", from: 8000, to: 8100 },
    },
    intervals: {
      stations: {
        Yard: { level_access: { way: { track: "main", at_m: 8900, platforms: ["b"] } } },
      },
    },
    compare: {
      now: {},
      other: {
        tracks: ["main"],
        set: {
          "network.tracks.main.speed_kmh": 120,
          "network.tracks.main.markers.home.danger_point_m": 40,
          "trains.back.stock": "goods",
        },
      },
    },
    odometry: { error: "none" },
  };
}
