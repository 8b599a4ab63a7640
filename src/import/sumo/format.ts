// A network of Eclipse SUMO, with its route files and additional files.
import { refusal } from "../../kernel/faults.js";
import { readBytes } from "../../node/files/text.js";
import { sampleOf } from "../files.js";
import type { Format } from "../format.js";
import { rootName } from "../xml.js";
import { Demand } from "./demand.js";
import { readNet } from "./net.js";
import { Tracks } from "./tracks.js";
import { Trains } from "./trains.js";

/** The most faults that are reported. More would be the same slip again. */
const MOST_FAULTS = 20;

function isNet(file: string): boolean {
  return rootName(sampleOf(readBytes(file))) === "net";
}

export const sumo: Format = {
  name: "sumo",
  reads: "SUMO networks, routes and additional files",
  recognises: (sample) => ["net", "routes", "additional", "add"].includes(rootName(sample) ?? ""),
  read(files, into) {
    const nets = files.filter(isNet);
    if (nets.length === 0)
      throw refusal(files[0], "needs its SUMO network (.net.xml) in the same import");
    if (nets.length > 1)
      throw refusal(nets[1], `is a second SUMO network, after ${nets[0]}; name one`);
    const net = readNet(nets[0], into);
    const tracks = new Tracks(net, into);
    const demand = new Demand(net, tracks, into);
    for (const file of files) if (file !== nets[0]) demand.read(file);
    if (demand.vehicles.length === 0) return;
    const trains = new Trains(demand, tracks, into);
    let faults = 0;
    for (const vehicle of demand.vehicles) {
      const added = into.attempt(() => {
        trains.add(vehicle);
        return true;
      });
      if (!added && ++faults === MOST_FAULTS) break;
    }
  },
};
