#!/usr/bin/env node
// Starts the bundled command.
//
// Compiling it would take longer than a small run, so the first start under each version of Node
// leaves V8's bytecode beside it. Node itself does that only from 22 on.
const { readFileSync, renameSync, rmSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { cachedDataVersionTag } = require("node:v8");
const { Script } = require("node:vm");

// The name holds a digest, since V8 takes any bytecode whose source had the same length.
const program = join(__dirname, PROGRAM_FILE);
// A cache holds the functions that its first start has called. The list of commands calls few, the
// help of one command also loads its options, and only work calls the engine.
const asksForHelp = process.argv.some((word) => /^(-h|--help|--version)$/.test(word));
const use = !asksForHelp ? "work" : process.argv.length > 3 ? "options" : "help";
const cache = `${program}.${process.version}-${process.arch}.${use}.cache`;

function cached() {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

function keep(script) {
  const draft = `${cache}.${process.pid}`;
  try {
    try {
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, cache);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // An installation that cannot be written to only starts more slowly.
  }
}

const cachedData = cached();
const script = new Script(readFileSync(program, "latin1"), { filename: program, cachedData });
// Bytecode holds only for the flags that V8 has as it is kept, and a long study changes those.
const flags = cachedDataVersionTag();
if (!cachedData) process.once("exit", () => flags === cachedDataVersionTag() && keep(script));
script.runInThisContext()(require, pathToFileURL(program).href);
