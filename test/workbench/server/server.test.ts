import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { ScenarioFiles } from "../../../src/workbench/server/scenario-files.js";
import { LARGEST_BODY_BYTES, serve } from "../../../src/workbench/server/server.js";
import { folderWith } from "../../node/files/folder.js";
import { ASSETS, serving } from "./client.js";

async function workbench() {
  const folder = folderWith({ "a.yaml": "name: mine\n", "other.yaml": "name: private\n" });
  const client = await serving(folder.path("a.yaml"));
  const [file] = (await client.open()).files;
  return {
    folder,
    ...client,
    file,
    body: JSON.stringify({ files: [{ ...file, text: "name: theirs\n" }] }),
  };
}

test("the page holds its scripts, may run no other, and is not kept or framed", async () => {
  const { address, ask } = await workbench();
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w{48}$/);
  const { status, headers, text } = await ask("/");
  expect(status).toBe(200);
  expect(text).toContain('<div id="workbench">');
  expect(JSON.parse(/id="engine">(.*?)<\/script>/.exec(text)[1])).toBe(ASSETS.engine);
  const hash = createHash("sha256")
    .update(/<script>(.*?)<\/script>/.exec(text)[1])
    .digest("base64");
  expect(String(headers["content-security-policy"]).split("; ")).toEqual(
    expect.arrayContaining([
      "default-src 'none'",
      `script-src 'sha256-${hash}'`,
      "connect-src 'self'",
      "frame-ancestors 'none'",
    ]),
  );
  expect(headers).toMatchObject({ "cache-control": "no-store", "referrer-policy": "no-referrer" });
});

test.each([
  ["without the token", { query: "" }],
  ["with an empty token", { query: "?token=" }],
  ["with another token", { query: `?token=${"0".repeat(48)}` }],
  ["for another host", { headers: { host: "example.test" } }],
  ["for another port", { headers: { host: "127.0.0.1:1" } }],
  ["from another origin", { headers: { origin: "http://example.test" } }],
  ["from another port", { headers: { origin: "http://127.0.0.1:1" } }],
  ["from a page without an origin", { headers: { origin: "null" } }],
])("a request %s is refused", async (_, options) => {
  const { ask, body, folder } = await workbench();
  for (const answer of [
    await ask("/", options),
    await ask("/files", options),
    await ask("/files", { ...options, method: "PUT", body }),
  ]) {
    expect(answer.status).toBe(403);
    expect(Object.keys(JSON.parse(answer.text))).toEqual(["error"]);
  }
  expect(folder.read("a.yaml")).toBe("name: mine\n");
});

test.each(["127.0.0.1", "localhost"])("its own page at %s may save", async (name) => {
  const { ask, body, folder, port } = await workbench();
  const headers = { host: `${name}:${port}`, origin: `http://${name}:${port}` };
  expect((await ask("/files", { method: "PUT", body, headers })).status).toBe(200);
  expect(folder.read("a.yaml")).toBe("name: theirs\n");
});

test("no other file is served or written", async () => {
  const { ask, put, folder, file } = await workbench();
  for (const path of ["/other.yaml", "/files/../other.yaml", "//"])
    expect((await ask(path)).status).toBe(404);
  for (const name of ["other.yaml", "new.yaml", folder.path("a.yaml"), "__proto__"]) {
    const files = [
      { ...file, text: "" },
      { name, text: "", version: null },
    ];
    expect(await put(files)).toEqual({
      status: 403,
      error: expect.stringContaining("start the workbench again"),
    });
  }
  expect(folder.list().map(folder.read)).toEqual(["name: mine\n", "name: private\n"]);
});

test("a file that a saved text names is not opened by that", async () => {
  const { save, open, put, folder } = await workbench();
  const saved = await save(() => "network: other.yaml\n");
  expect(saved.notice).toBe(
    "other.yaml is not open; to open it, save and start the workbench again",
  );
  expect(JSON.stringify([saved, await open()])).not.toContain("private");
  const version = createHash("sha256").update(folder.read("other.yaml")).digest("hex");
  expect((await put([{ name: "other.yaml", text: "", version }])).status).toBe(403);
});

test("a request of the wrong form is refused, and the server goes on", async () => {
  const { ask } = await workbench();
  for (const body of ["", "{", "null", '{"files": [{"name": "a.yaml", "text": ""}]}'])
    expect((await ask("/files", { method: "PUT", body })).status).toBe(400);
  expect((await ask("/files", { method: "DELETE" })).status).toBe(405);
  const headers = { "content-length": String(LARGEST_BODY_BYTES + 1) };
  expect((await ask("/files", { method: "PUT", headers })).status).toBe(413);
  expect((await ask("/files")).status).toBe(200);
});

test("a port that is in use is refused", async () => {
  const { port, folder } = await workbench();
  const files = new ScenarioFiles(folder.path("a.yaml"), "");
  await expect(serve(files, () => ASSETS, Number(port))).rejects.toThrow(
    `--port: ${port} cannot be listened on: it is in use`,
  );
});
