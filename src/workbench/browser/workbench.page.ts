// The script of the workbench.
import "./no-eval.js";
import { opened } from "./saving.js";
import { showWorkbench } from "./workbench.js";

const root = document.getElementById("workbench") ?? document.body;
const engine = JSON.parse(document.getElementById("engine")?.textContent ?? '""') as string;

opened().then(
  (files) => {
    showWorkbench(root, files, engine);
  },
  (error: unknown) => {
    root.textContent = error instanceof Error ? error.message : String(error);
  },
);
