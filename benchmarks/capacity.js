// The whole `capacity` command on a generated network, with its default block lengths.
import { costOf, ETCSIM, execute, overRuns, pinning } from "./processes.js";

export const description = "The capacity study of a generated network, beside one run of it";

export const options = {
  km: { type: "number", default: 1000, describe: "The length of all track" },
  trains: { type: "number", default: 500, describe: "How many trains run" },
  hours: { type: "number", default: 12, describe: "The time in which they depart" },
};

export function measure({ km, trains, hours, runs }, folder) {
  const size = [`--km=${km}`, `--trains=${trains}`, `--hours=${hours}`];
  execute([...ETCSIM, "generate", "network", ...size, "--out=network.yaml"], folder);
  const { pin, finding } = pinning();
  const commands = ["run", "compress", "capacity"];
  // The commands take turns, so that a busy spell of the machine falls on all.
  const rounds = Array.from({ length: runs }, () =>
    commands.map((command) => costOf([...pin, ...ETCSIM, command, "network.yaml"], folder)),
  );
  const costs = commands.map((_, i) => overRuns(rounds.map((round) => round[i])));
  const rows = commands.map((command, i) => ({
    command,
    ...costs[i],
    times_run: costs[i].cpu_s / costs[0].cpu_s,
  }));
  return { rows, findings: [finding] };
}
