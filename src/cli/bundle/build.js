// Builds the JSON Schema, and the command as one script. It runs after tsc and pages.js.
//
// Node takes eight times its own start to load the same code as modules.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { engineScope } from "./engine-scope.js";
import { notices } from "./notices.js";

const { bin, exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** As deep as a folder of src/, so that paths from `import.meta.url` lead to the same places. */
const OUT = "dist/bin";

/** Few commands need these, and every start would pay for their size. */
const LOADED_ON_DEMAND = ["bullmq", "csv-parse", "ioredis", "piscina", "saxes", "yaml"];

const FOR_NODE = { bundle: true, platform: "node", target: "node20", logLevel: "warning" };

/** Gives the packages that lay out help, and no others, the stand-in for string-width. */
const PLAIN_HELP = {
  name: "plain-help",
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ importer }) =>
      /node_modules[\\/](yargs|cliui|wrap-ansi)[\\/]/.test(importer)
        ? { path: resolve("src/cli/bundle/text-width.js") }
        : undefined,
    );
  },
};

async function writeSchema() {
  const { scenarioJsonSchema } = await import(pathToFileURL("dist/node/files/json-schema.js").href);
  const schema = scenarioJsonSchema(readFileSync("docs/scenario.md", "utf8"));
  writeFileSync(exports["./scenario.schema.json"], `${JSON.stringify(schema, null, 2)}\n`);
}

/** Returns the name of its file. */
async function writeProgram() {
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: ["src/cli/main.ts"],
    external: LOADED_ON_DEMAND,
    plugins: [PLAIN_HELP, await engineScope(FOR_NODE)],
    // The launcher calls it as a function, in which import() has no loader.
    banner: { js: '(function (require, moduleUrl) {"use strict";' },
    footer: { js: "})" },
    define: { "import.meta.url": "moduleUrl" },
    supported: { "dynamic-import": false },
    // Names stay, for stack traces, and because a thread finds its task by name.
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
    write: false,
  });
  // ASCII needs no decoding. esbuild escapes all but regular expressions.
  const text = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const name = `program-${createHash("sha256").update(text).digest("hex").slice(0, 12)}.cjs`;
  writeFileSync(join(OUT, name), text);
  writeFileSync(join(OUT, "licences.txt"), notices(Object.values(metafile.outputs)[0].inputs));
  return name;
}

/** What worker threads do, as one script for the same reasons as the command. */
async function writeTasks() {
  const contents = `
    export { stopWorker } from "./src/studies/stops/jobs.ts";
    export { batchRunner } from "./src/studies/sweep/batch.ts";`;
  await build({
    ...FOR_NODE,
    stdin: { contents, resolveDir: "." },
    banner: { js: '"use strict";' },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    outfile: join(OUT, "tasks.cjs"),
  });
}

/** The first start of each kind leaves its bytecode, so that for work is a whole run. */
function fillCaches() {
  const out = mkdtempSync(join(tmpdir(), "etcsim-build-"));
  const words = ["run", "overtaking-station", "--out", out, "--outputs", "summary"];
  try {
    for (const each of [["--help"], ["run", "--help"], words])
      execFileSync(process.execPath, [bin.etcsim, ...each]);
  } finally {
    rmSync(out, { recursive: true });
  }
}

await writeSchema();
rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT);
await build({
  ...FOR_NODE,
  entryPoints: ["src/cli/bundle/launch.cjs"],
  define: { PROGRAM_FILE: JSON.stringify(await writeProgram()) },
  outfile: bin.etcsim,
});
await writeTasks();
fillCaches();
