// A workbench's server on loopback for the length of one test, and requests to it.
import { request } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import type { Opened } from "../../../src/workbench/protocol.js";
import { ScenarioFiles } from "../../../src/workbench/server/scenario-files.js";
import { serve } from "../../../src/workbench/server/server.js";

export const ASSETS = { style: "p {}", script: "start()", engine: 'work("</script><!--")' };

interface Asking {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  /** In the place of the right one. */
  query?: string;
}

export function clientOf(address: string) {
  const { port, search } = new URL(address);
  const ask = (path: string, { body, query = search, ...options }: Asking = {}) =>
    new Promise<{ status: number; headers: Record<string, unknown>; text: string }>(
      (resolve, reject) => {
        request(
          { host: "127.0.0.1", port, path: path + query, agent: false, ...options },
          (response) => {
            const { statusCode: status, headers } = response;
            textOf(response).then((text) => resolve({ status, headers, text }), reject);
          },
        )
          .on("error", reject)
          .end(body);
      },
    );
  const open = async (): Promise<Opened> => JSON.parse((await ask("/files")).text);
  const put = async (files: readonly object[]) => {
    const { status, text } = await ask("/files", {
      method: "PUT",
      body: JSON.stringify({ files }),
    });
    return { status, ...JSON.parse(text) };
  };
  /** Opens the files, changes each text, and saves them. */
  const save = async (change: (text: string) => string) =>
    put((await open()).files.map((file) => ({ ...file, text: change(file.text) })));
  return { address, port, ask, open, put, save };
}

export async function serving(file: string, start = "") {
  const server = await serve(new ScenarioFiles(file, start), () => ASSETS);
  onTestFinished(() => server.close());
  return clientOf(server.address);
}
