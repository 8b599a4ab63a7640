// Lists what a build of etcsim offers its users. The same code reads a release and today's build.
//
// A shape has an entry for each object within a value, by its path: "." is the value itself, and
// "trains[]" an item of its list `trains`. An entry gives the kinds of each key, as "number|string".
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

function add(shape, path, key, kinds) {
  const keys = (shape[path] ??= {});
  const known = Object.hasOwn(keys, key) ? keys[key].split("|") : [];
  keys[key] = [...new Set([...known, ...kinds])].filter(Boolean).sort().join("|");
}

const within = (path, key) => (path === "." ? key : `${path}.${key}`);

/** Null has no kind: whether a figure is missing depends on the simulated numbers. */
export function shapeOfValue(value, path = ".", shape = {}) {
  if (Array.isArray(value)) for (const item of value) shapeOfValue(item, `${path}[]`, shape);
  else if (typeof value === "object" && value !== null)
    for (const [key, inner] of Object.entries(value)) {
      const kind = Array.isArray(inner) ? "list" : typeof inner;
      add(shape, path, key, inner === null || inner === undefined ? [] : [kind]);
      // The keys of a scenario have a list of their own.
      if (key !== "scenario") shapeOfValue(inner, within(path, key), shape);
    }
  return shape;
}

/** The shape of what a command line prints, and the columns of each table that it writes. */
export async function outputsOf(etcsim, name, line) {
  const out = `out-${name.replaceAll(" ", "-")}`;
  const words = line.split(" ").map((word) => (word === "OUT" ? out : word));
  const { exit, stdout } = await etcsim([...words, "--json"]);
  const files = {};
  for (const file of existsSync(out) ? readdirSync(out).sort() : []) {
    const text = readFileSync(join(out, file), "utf8");
    files[file] = file.endsWith(".csv") ? text.slice(0, text.indexOf("\n")).split(",") : [];
    if (file.endsWith(".json") && text !== stdout)
      throw new Error(`${file} is not what is printed`);
  }
  return { exit, shape: shapeOfValue(JSON.parse(stdout)), files };
}

/** For each command, what its help says of each flag and positional argument. */
export async function flagsOf(etcsim, words = [], flags = {}) {
  const { stdout } = await etcsim([...words, "--help"]);
  const part = (title) => new RegExp(`^${title}:\n([^]*?)\n\n`, "m").exec(stdout)?.[1] ?? "";
  const name = ["etcsim", ...words].join(" ");
  for (const entry of `${part("Positionals")}\n${part("Options")}`.split(/\n(?= {2,6}\S)/)) {
    const flag = /^\s*(?:-\w, )?(\S+)/.exec(entry)?.[1];
    if (flag === undefined) continue;
    const preset = /\[default: "(.*?)"\]/.exec(entry)?.[1];
    add(flags, name, flag, [
      ...(/\[choices: (.*?)\]/.exec(entry)?.[1].match(/[\w-]+/g) ?? []),
      /\[(string|boolean|array)\]/.exec(entry)?.[1],
      entry.includes("[required]") ? "" : "optional",
      preset && `default ${preset}`,
    ]);
  }
  for (const [, command] of part("Commands").matchAll(new RegExp(`^  ${name} (\\w+)`, "gm")))
    await flagsOf(etcsim, [...words, command], flags);
  return flags;
}

/** The keys that a scenario may have, from its JSON Schema. `*` stands for an id. */
export function shapeOfSchema(root) {
  const shape = {};
  const walk = (schema, path) => {
    if (typeof schema !== "object") return [];
    if (schema.$ref) return walk(root.$defs[schema.$ref.split("/").pop()], path);
    for (const [key, inner] of Object.entries(schema.properties ?? {}))
      add(shape, path, key, walk(inner, within(path, key)));
    walk(schema.additionalProperties, within(path, "*"));
    walk(schema.items, `${path}[]`);
    const own = schema.enum ?? (schema.const === undefined ? [schema.type].flat() : [schema.const]);
    const others = [schema.anyOf, schema.oneOf, schema.allOf].flatMap((list) => list ?? []);
    return [...own, ...others.flatMap((other) => walk(other, path))]
      .filter((kind) => kind !== undefined && kind !== "null")
      .map(String);
  };
  walk(root, ".");
  return shape;
}

/**
 * What the declarations at `entry` export: whether each name is a value or a type, the shape of each
 * type, and the options of each function. Types show the keys of lists that a small run leaves empty.
 */
export function declarationsOf(entry) {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ["lib.es2023.d.ts"] };
  const program = ts.createProgram([entry], { ...options, types: [] });
  const checker = program.getTypeChecker();
  const { StringLike, NumberLike, BooleanLike, Unknown, Never, Null, Undefined } = ts.TypeFlags;

  const walk = (type, path, shape) => {
    if (type.isUnion()) return type.types.flatMap((member) => walk(member, path, shape));
    if (type.flags & (Unknown | Never | Null | Undefined)) return [];
    if (type.flags & StringLike) return ["string"];
    if (type.flags & NumberLike) return ["number"];
    if (type.flags & BooleanLike) return ["boolean"];
    if (type.getCallSignatures().length > 0) return ["function"];
    if (checker.isArrayLikeType(type)) {
      walk(type.getNumberIndexType(), `${path}[]`, shape);
      return ["list"];
    }
    for (const property of type.getProperties()) {
      const { name } = property;
      add(shape, path, name, walk(checker.getTypeOfSymbol(property), within(path, name), shape));
    }
    return ["object"];
  };
  const shapeOf = (type) => {
    const shape = {};
    walk(type, ".", shape);
    return shape;
  };

  const found = { exports: { values: {}, types: {} }, types: {}, options: {}, comments: {} };
  const module = checker.getSymbolAtLocation(program.getSourceFile(entry));
  for (const exported of checker.getExportsOfModule(module)) {
    const { name } = exported;
    const symbol = checker.getAliasedSymbol(exported);
    // Of several overloads, the last is the one that a program's `Parameters` and `ReturnType` see.
    const signature = checker.getTypeOfSymbol(symbol).getCallSignatures().at(-1);
    if (signature) {
      found.exports.values[name] = "function";
      const last = checker.getTypeOfSymbol(signature.parameters.at(-1));
      found.options[name] = shapeOf(last)["."];
      for (const option of last.getNonNullableType().getProperties())
        found.comments[`${name}.${option.name}`] = ts.displayPartsToString(
          option.getDocumentationComment(checker),
        );
    } else if (symbol.flags & ts.SymbolFlags.Class) found.exports.values[name] = "class";
    else {
      found.exports.types[name] = "type";
      found.types[name] = shapeOf(checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
  return found;
}
