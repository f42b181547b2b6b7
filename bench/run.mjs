import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { bundle } from "../scripts/bundle.mjs";

// The benchmark starts its servers with the project's own TypeScript, so it is bundled as the command is.
const outfile = join(import.meta.dirname, "../node_modules/.cache/signalbox/bench.mjs");
await bundle();
await build({
  entryPoints: [join(import.meta.dirname, "main.ts")],
  outfile,
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  logLevel: "warning",
});
await import(pathToFileURL(outfile).href);
