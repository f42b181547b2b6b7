import { join } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");

/** Builds the command and the keeper into dist/. */
export async function bundle() {
  await build({
    absWorkingDir: root,
    entryPoints: { signalbox: "lib/cli/main.ts", keeper: "lib/embedded/keeper.ts" },
    outdir: "dist",
    bundle: true,
    // Each command is a chunk of its own, so `status` does not pay for loading the dashboard.
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    logLevel: "warning",
  });
}
