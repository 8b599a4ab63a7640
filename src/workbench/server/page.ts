// The page of the workbench: a shell with its script and style inline, which its script fills.
import { createHash } from "node:crypto";
import { markup, Markup } from "../../figures/markup.js";
import { built } from "../../node/files/report-page.js";

export interface Assets {
  readonly style: string;
  readonly script: string;
  /** The script of the worker. */
  readonly engine: string;
}

export interface Page {
  readonly html: string;
  /** Its Content-Security-Policy. It is sent as a header, since only there can it forbid framing. */
  readonly policy: string;
}

export function builtAssets(): Assets {
  return {
    style: built("page.css") + built("workbench.css"),
    script: built("workbench.page.js"),
    engine: built("workbench.worker.js"),
  };
}

export function pageOf({ style, script, engine }: Assets): Page {
  const policy = [
    "default-src 'none'",
    "style-src 'unsafe-inline'",
    `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    "worker-src blob:",
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; ");
  const html = markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>etcsim workbench</title>
<style>${new Markup(style)}</style>
</head>
<body>
<noscript>The workbench is a script, and scripts are off.</noscript>
<div id="workbench"></div>
<script type="application/json" id="engine">${new Markup(JSON.stringify(engine).replaceAll("<", "\\u003c"))}</script>
<script>${new Markup(script)}</script>
</body>
</html>
`.text;
  return { html, policy };
}
