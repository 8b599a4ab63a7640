import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { replaceAll } from "../../../src/workbench/server/disk.js";
import { folderWith, refusalsOf, zipOf } from "../../node/files/folder.js";
import { serving } from "./client.js";

const FILES = {
  "runs/a.yaml": "name: old\nnetwork: ../n.yaml\nstock: s.yaml\n",
  "n.yaml": "name: old\n",
  "runs/s.yaml": "unit: {}\n",
};

const renewed = (text: string) => text.replace("old", "new");

async function workbench(
  files: Parameters<typeof folderWith>[0] = FILES,
  file = Object.keys(files)[0],
) {
  const folder = folderWith(files);
  return { folder, ...(await serving(folder.path(file), "name: start\n")) };
}

test("a scenario opens with its parts, under an id that is its own", async () => {
  const { open, folder } = await workbench();
  const { id, files } = await open();
  expect(files.map(({ name, text, readOnly }) => [name, text, readOnly])).toEqual([
    ["a.yaml", FILES["runs/a.yaml"], false],
    ["../n.yaml", FILES["n.yaml"], false],
    ["s.yaml", FILES["runs/s.yaml"], false],
  ]);
  const idOf = async (file: string) => (await (await serving(folder.path(file))).open()).id;
  expect(await idOf("runs/a.yaml")).toBe(id);
  expect(await idOf("a.yaml")).not.toBe(id);
});

test("a scenario with a syntax error opens with its parts", async () => {
  const { open } = await workbench({ ...FILES, "runs/a.yaml": `x: [\n${FILES["runs/a.yaml"]}` });
  expect((await open()).files).toHaveLength(3);
});

test("a save replaces the files that changed, keeps their mode, and leaves no draft", async () => {
  const { save, open, folder } = await workbench();
  chmodSync(folder.path("n.yaml"), 0o640);
  const inodes = () => Object.keys(FILES).map((file) => statSync(folder.path(file)).ino);
  const before = inodes();
  expect(await save(renewed)).toEqual({ status: 200, ...(await open()) });
  expect(Object.keys(FILES).map(folder.read)).toEqual(Object.values(FILES).map(renewed));
  // A file that is renamed into place has another inode, so no reader saw half of it.
  expect(inodes().map((inode, i) => inode === before[i])).toEqual([false, false, true]);
  expect(statSync(folder.path("n.yaml")).mode & 0o777).toBe(0o640);
  expect([...folder.list(), ...folder.list("runs")]).toEqual([
    "n.yaml",
    "runs",
    "a.yaml",
    "s.yaml",
  ]);
});

test.each([
  ["changed", (file: string) => writeFileSync(file, "other: {}\n")],
  ["removed", (file: string) => rmSync(file)],
])(
  "nothing is saved if a file was %s on disk, until its new version is sent",
  async (_, meddle) => {
    const { open, put, folder } = await workbench();
    const files = (await open()).files.map((file) => ({ ...file, text: renewed(file.text) }));
    meddle(folder.path("runs/s.yaml"));
    expect(await put(files)).toEqual({
      status: 409,
      error: expect.stringContaining("s.yaml"),
      changed: ["s.yaml"],
    });
    expect(folder.read("runs/a.yaml")).toBe(FILES["runs/a.yaml"]);
    const now = (await open()).files;
    expect((await put(files.map((file, i) => ({ ...file, version: now[i].version })))).status).toBe(
      200,
    );
    expect(Object.keys(FILES).map(folder.read)).toEqual(Object.values(FILES).map(renewed));
  },
);

test("if one file cannot take its place, those before it are put back", () => {
  const folder = folderWith({ a: "old" });
  const bytes = Buffer.from("new");
  const replacements = ["a", "b", "c"].map((name) => ({
    target: folder.path(name),
    old: name === "a" ? Buffer.from("old") : undefined,
    bytes,
  }));
  expect(refusalsOf(() => replaceAll(replacements, () => mkdirSync(folder.path("c"))))).toEqual([
    "c: cannot be written: it is a folder",
  ]);
  expect([folder.list(), folder.read("a")]).toEqual([["a", "c"], "old"]);
});

test("a file that is not there is made by the first save, unless another has made it meanwhile", async () => {
  const { open, put, folder } = await workbench({}, "new/a.yaml");
  const { files } = await open();
  expect(files).toEqual([
    { name: "a.yaml", text: "name: start\n", version: null, readOnly: false },
  ]);
  expect(folder.list()).toEqual([]);
  expect((await put(files)).status).toBe(200);
  expect(folder.read("new/a.yaml")).toBe("name: start\n");
  expect((await put(files)).status).toBe(409);
});

test("a part that is missing is made only once it has a text, and one that is no file is left out", async () => {
  const { save, folder } = await workbench({ "a.yaml": "network: n.yaml\nstock: s\n", "s/x": "" });
  expect((await save(renewed)).notice).toMatch(/s: cannot be read: it is a folder$/);
  expect(folder.list()).toEqual(["a.yaml", "s"]);
  await save((text) => text || "tracks: {}\n");
  expect(folder.read("n.yaml")).toBe("tracks: {}\n");
});

test.each([true, false])("a link stays a link (its file exists: %s)", async (exists) => {
  const folder = folderWith(exists ? { "real.yaml": "name: old\n" } : {});
  symlinkSync("real.yaml", folder.path("a.yaml"));
  await (await serving(folder.path("a.yaml"), "name: old\n")).save(renewed);
  expect([lstatSync(folder.path("a.yaml")).isSymbolicLink(), folder.read("real.yaml")]).toEqual([
    true,
    "name: new\n",
  ]);
});

test("one file under two names is not saved with two texts", async () => {
  const { open, put, folder } = await workbench({ "a.yaml": "network: p\nstock: ./p\n", p: "" });
  const files = (await open()).files.map((file, i) => ({ ...file, text: `a: ${i}\n` }));
  expect(await put(files)).toEqual({ status: 400, error: expect.stringContaining("two names") });
  expect(folder.read("p")).toBe("");
});

const utf16 = (text: string) => Buffer.from(text, "utf16le");
/** In windows-1250, ř is the byte F8. */
const czech = (text: string) => Buffer.from(text.replaceAll("ř", "\xf8"), "latin1");

test.each<[string, (text: string) => Buffer]>([
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["CR LF", (text) => Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["mixed line ends", (text) => Buffer.from(text.replace("b: 2\n", "b: 2\r\n"))],
  ["UTF-16 with a mark", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16, high byte first", (text) => utf16(text).swap16()],
  ["a code page", czech],
])("a file in %s stays so", async (_, stored) => {
  const text = "# encoding: windows-1250\na: old Břeclav\nb: 2\nc: 3";
  const { open, save, folder } = await workbench({ "a.yaml": stored(text) });
  expect((await open()).files[0].text).toBe(text);
  const change = (each: string) => each.replace("old", "ř\nnew: ř");
  await save(change);
  expect(readFileSync(folder.path("a.yaml"))).toEqual(stored(change(text)));
});

test("a character that the code page lacks is refused with its line, and nothing is saved", async () => {
  const { save, folder } = await workbench({
    ...FILES,
    "n.yaml": czech("# encoding: windows-1250\nname: old ř\n"),
  });
  expect(await save((text) => text.replace("old", "Ж"))).toEqual({
    status: 422,
    error: '../n.yaml:2: "Ж" cannot be written in windows-1250; convert the file to UTF-8',
  });
  expect(folder.read("runs/a.yaml")).toBe(FILES["runs/a.yaml"]);
});

test("a gzipped file stays gzipped", async () => {
  const { save, folder } = await workbench({ "a.yaml.gz": gzipSync("name: old\n") });
  await save(renewed);
  expect(String(gunzipSync(readFileSync(folder.path("a.yaml.gz"))))).toBe("name: new\n");
});

test("a file in an archive, and one that comes with etcsim, are read-only", async () => {
  const own = `name: old\nnetwork: ${resolve("networks/overtaking-station.yaml")}\nstock: p.zip/s.yaml\n`;
  const { open, save, folder } = await workbench({
    "a.yaml": own,
    "p.zip": zipOf({ "s.yaml": "name: old\n" }),
  });
  const { files } = await open();
  expect(files.map(({ readOnly }) => readOnly)).toEqual([false, true, true]);
  expect(await save((text) => text.replace("name: old", "name: new"))).toEqual({
    status: 403,
    error: "p.zip/s.yaml is read-only, so nothing was saved.",
  });
  expect(folder.read("a.yaml")).toBe(own);
});
