// Puts the engine into one function scope of the bundled command.
//
// esbuild turns the constants and classes of a module that is loaded on demand into variables which
// are assigned later. V8 must then read and check each at every use, which costs a run 7 % more time.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/** The engine is this module and all that it imports. */
const ROOT = "src/simulation/regional-run.ts";

/** Also `--help` needs these, and must not start the engine. They hold no state, so a copy does no harm. */
const COPIED = ["src/kernel/units.ts"];

/**
 * The engine uses the command's own of these. One has a class that others catch, and the other imports
 * a package that cannot be required.
 */
const SHARED = ["src/kernel/faults.ts", "src/kernel/shortest-path.ts"].map((file) => resolve(file));

const ENGINE = "engine";

const sourceOf = ({ resolveDir, path }) => resolve(resolveDir, path.replace(/\.js$/, ".ts"));

async function bundled(options, input) {
  const external = {
    name: "shared",
    setup(bundler) {
      bundler.onResolve({ filter: /^\..*\.js$/ }, (found) =>
        SHARED.includes(sourceOf(found)) ? { path: sourceOf(found), external: true } : undefined,
      );
    },
  };
  const settings = { format: "cjs", packages: "external", metafile: true, write: false };
  return build({ ...options, ...settings, ...input, plugins: [external] });
}

/** An esbuild plugin. It runs after tsc, whose modules tell it what each exports. */
export async function engineScope(options) {
  const { metafile } = await bundled(options, { entryPoints: [ROOT] });
  const modules = new Map();
  for (const file of Object.keys(metafile.inputs).filter((each) => !COPIED.includes(each))) {
    const built = await import(pathToFileURL(file.replace(/^src(.*)ts$/, "dist$1js")).href);
    const exports = Object.keys(built).map((name) => ({ name, as: `${name}$${modules.size}` }));
    modules.set(resolve(file), exports);
  }
  const contents = [...modules]
    .map(([file, exports]) => {
      const names = exports.map(({ name, as }) => `${name} as ${as}`);
      return `export { ${names.join(", ")} } from ${JSON.stringify(file)};`;
    })
    .join("\n");
  const { outputFiles } = await bundled(options, { stdin: { contents, resolveDir: "." } });

  return {
    name: "engine-scope",
    setup(bundler) {
      bundler.onResolve({ filter: /^engine$/ }, () => ({ path: ENGINE, namespace: ENGINE }));
      bundler.onLoad({ filter: /./, namespace: ENGINE }, () => ({
        contents: outputFiles[0].text,
        resolveDir: ".",
      }));
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const lines = modules
          .get(path)
          ?.map(({ name, as }) => `export const ${name} = require("${ENGINE}").${as};`);
        return lines && { contents: lines.join("\n") };
      });
    },
  };
}
