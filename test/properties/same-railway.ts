// Other ways to write a random railway down. Each describes the same tracks and the same trains.
import type { Dice, RandomScenario } from "./random-railway.js";

type Profile = [number, number][];
type Things = Record<string, { at_m: number; every_m?: number; facing?: string }>;

interface Track {
  from_m: number;
  to_m: number;
  speed_kmh: Profile;
  gradient_permille: Profile;
  markers: Things;
  balises: Things;
  detectors: Things;
}

export interface Railway {
  network: { tracks: Record<string, Track>; switches: object; joints: string[][] };
  trains: Record<string, { path: { track: string; at_m: number }[] }>;
}

const thingsOn = (track: Track) =>
  [track.markers, track.balises, track.detectors].flatMap((things) => Object.values(things));

const placesOn = ({ trains }: Railway, name: string) =>
  Object.values(trains).flatMap(({ path }) => path.filter(({ track }) => track === name));

/** Renames the track ends in all switches and joints. */
function rewire({ network }: Railway, ends: Record<string, string>) {
  const renamed = <T>(links: T): T =>
    JSON.parse(JSON.stringify(links), (_, value) => ends[value] ?? value);
  network.switches = renamed(network.switches);
  network.joints = renamed(network.joints);
}

/** With each balise group at a place of its own, so that it can be moved. */
export function spelledOut(data: RandomScenario): Railway {
  const railway: Railway = JSON.parse(JSON.stringify(data));
  for (const track of Object.values(railway.network.tracks)) {
    const every = track.balises.b.every_m!;
    track.from_m = 0;
    track.balises = {};
    for (let at_m = every; at_m < track.to_m; at_m += every) track.balises[`b${at_m}`] = { at_m };
  }
  return railway;
}

/** The chainage of some tracks runs the other way. */
export function mirrored(original: Railway, { often }: Dice): Railway {
  const railway = structuredClone(original);
  for (const [name, track] of Object.entries(railway.network.tracks)) {
    if (often(25)) continue;
    const length = track.to_m;
    const turned = (steps: Profile, sign: number): Profile =>
      steps
        .map(([, value], i): Profile[0] => [length - (steps[i + 1]?.[0] ?? length), sign * value])
        .reverse();
    track.speed_kmh = turned(track.speed_kmh, 1);
    track.gradient_permille = turned(track.gradient_permille, -1);
    for (const thing of [...thingsOn(track), ...placesOn(railway, name)])
      thing.at_m = length - thing.at_m;
    for (const group of Object.values(track.balises)) group.offset_m &&= -group.offset_m;
    for (const marker of Object.values(track.markers))
      if (marker.facing !== "both")
        marker.facing = marker.facing === "backward" ? "forward" : "backward";
    rewire(railway, { [`${name}.from`]: `${name}.to`, [`${name}.to`]: `${name}.from` });
  }
  return railway;
}

/** Each track's chainage starts somewhere else. */
export function shifted(original: Railway, { int }: Dice): Railway {
  const railway = structuredClone(original);
  for (const [name, track] of Object.entries(railway.network.tracks)) {
    const shift = int(-5_000_000, 5_000_000) / 10;
    track.from_m += shift;
    track.to_m += shift;
    for (const step of [...track.speed_kmh, ...track.gradient_permille]) step[0] += shift;
    for (const thing of [...thingsOn(track), ...placesOn(railway, name)]) thing.at_m += shift;
  }
  return railway;
}

/** Each track is two, with a joint between them. */
export function split(original: Railway, { int }: Dice): Railway {
  const railway = structuredClone(original);
  const { tracks } = railway.network;
  for (const [name, track] of Object.entries(tracks)) {
    const joint = int(1, track.to_m - 2) + 0.5;
    const second = `${name}b`;
    const part = (from_m: number, to_m: number): Track => {
      const on = (things: Things) =>
        Object.fromEntries(
          Object.entries(things).filter(([, { at_m }]) => from_m <= at_m && at_m <= to_m),
        );
      const over = (steps: Profile) =>
        steps.filter(([start], i) => start < to_m && (steps[i + 1]?.[0] ?? Infinity) > from_m);
      return {
        from_m,
        to_m,
        speed_kmh: over(track.speed_kmh),
        gradient_permille: over(track.gradient_permille),
        markers: on(track.markers),
        balises: on(track.balises),
        detectors: on(track.detectors),
      };
    };
    tracks[name] = part(0, joint);
    tracks[second] = part(joint, track.to_m);
    for (const place of placesOn(railway, name)) if (place.at_m > joint) place.track = second;
    rewire(railway, { [`${name}.to`]: `${second}.to` });
    railway.network.joints.push([`${name}.to`, `${second}.from`]);
  }
  return railway;
}
