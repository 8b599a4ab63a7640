// Opens an address in the user's default browser.
import { spawn } from "node:child_process";
import { causeOf } from "../node/files/file-faults.js";

/** None of these goes through a shell. */
const OPENERS: Partial<Record<NodeJS.Platform, readonly string[]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Calls `onFailure` with the cause if no browser opens. */
export function openBrowser(address: string, onFailure: (cause: string) => void): void {
  const [program, ...words] = OPENERS[process.platform] ?? ["xdg-open"];
  // In a group of its own, a browser that starts now outlives the Ctrl-C that ends this command.
  spawn(program, [...words, address], { stdio: "ignore", detached: true })
    .on("error", (error: NodeJS.ErrnoException) => {
      onFailure(error.code === "ENOENT" ? `there is no ${program}` : causeOf(error));
    })
    .on("exit", (code) => {
      if (code) onFailure(`${program} ended with ${code}`);
    })
    .unref();
}
