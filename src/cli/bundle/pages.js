// Builds what a report carries inline: each *.page.ts and *.worker.ts, and the style sheets.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { notices } from "./notices.js";

const OUT = "dist/figures/bundles";

const { outputFiles, metafile } = await build({
  entryPoints: ["src/**/*.page.ts", "src/**/*.worker.ts", "src/**/browser/*.css"],
  entryNames: "[name]",
  outdir: OUT,
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2023",
  legalComments: "none",
  metafile: true,
  write: false,
  logLevel: "warning",
});

rmSync(OUT, { recursive: true, force: true });
mkdirSync(OUT, { recursive: true });
for (const [name, { inputs }] of Object.entries(metafile.outputs)) {
  const { text } = outputFiles.find(({ path }) => path.endsWith(join(name)));
  const whole = name.endsWith(".js") ? text + notices(inputs) : text;
  if (/<\/?script/i.test(whole)) throw new Error(`${name} cannot stand inside a page`);
  writeFileSync(name, whole);
}
