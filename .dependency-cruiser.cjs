// A layer imports only from the rows above its own. Folders in one row do not import each other.
const ROWS = [
  ["kernel"],
  ["statistics"],
  ["infrastructure"],
  ["timetable"],
  ["transmission"],
  ["trackside"],
  ["train", "traffic"],
  ["simulation"],
  ["analysis"],
  ["scenario"],
  ["figures"],
  ["studies"],
  ["node"],
  ["import", "workbench"],
  ["cli", "library"],
];

const within = (folders) => `^src/(${folders.join("|")})/`;
const PORTABLE = ROWS.slice(0, ROWS.findIndex((row) => row.includes("studies")) + 1).flat();

module.exports = {
  forbidden: [
    ...ROWS.flatMap((row, i) =>
      row.map((folder) => ({
        name: `layer-${folder}`,
        severity: "error",
        from: { path: within([folder]) },
        to: { path: "^src/", pathNot: within([folder, ...ROWS.slice(0, i).flat()]) },
      })),
    ),
    {
      // The true position lies in the train's state and trajectory, and nowhere else.
      name: "trackside-cannot-read-the-truth",
      severity: "error",
      from: { path: within(["trackside", "traffic"]) },
      to: { path: within(["train", "simulation"]), reachable: true },
    },
    {
      name: "onboard-cannot-read-the-truth",
      severity: "error",
      from: { path: within(["train/onboard"]) },
      to: { path: "^src/train/", pathNot: within(["train/onboard"]), reachable: true },
    },
    {
      name: "monitor-shares-no-logic",
      severity: "error",
      from: { path: "^src/simulation/(monitor|claims)\\.ts$" },
      to: { path: within(["trackside", "traffic"]), pathNot: "/times\\.ts$", reachable: true },
    },
    {
      name: "runs-in-a-browser",
      severity: "error",
      from: { path: within(PORTABLE) },
      to: { dependencyTypes: ["core"] },
    },
    {
      // Unlike the rows, this also binds a folder that is not among them.
      name: "importers-stand-apart",
      severity: "error",
      from: { path: "^src/", pathNot: [within(["import", "cli", "library"]), "^src/index\\.ts$"] },
      to: { path: within(["import"]) },
    },
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
