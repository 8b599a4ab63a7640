// The command `workbench`: serves the page for one scenario until Ctrl-C.
import { builtAssets } from "../../workbench/server/page.js";
import { ScenarioFiles } from "../../workbench/server/scenario-files.js";
import { serve } from "../../workbench/server/server.js";
import { startOf } from "../../workbench/server/start.js";
import type { Arguments } from "../command.js";
import { openBrowser } from "../open-browser.js";
import { onInterrupt } from "../signals.js";
import { EXIT, note, noteSome, print } from "../terminal.js";
import type { workbenchOptions } from "./options.js";

export async function workbench(args: Arguments<typeof workbenchOptions>): Promise<number> {
  const { file, text } = startOf(args.file, args.template);
  const files = new ScenarioFiles(file, text);
  const { files: opened, notice } = files.opened();
  const isNew = opened[0].version === null;
  const server = await serve(files, builtAssets, args.port);
  const interrupted = new Promise(onInterrupt);
  print(
    server.address,
    `${isNew ? `The first save makes ${file}` : `Editing ${file}`}. Ctrl-C ends the workbench.`,
  );
  noteSome("warning", [
    ...(notice?.split("\n") ?? []),
    ...opened.filter(({ readOnly }) => readOnly).map(({ name }) => `${name} is read-only`),
  ]);
  if (!args.noOpen) {
    openBrowser(server.address, (cause) => {
      note(`No browser could be opened (${cause}). Open the address above in one.`);
    });
  }
  await interrupted;
  await server.close();
  return EXIT.done;
}
