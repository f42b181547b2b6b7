import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { usageError } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import { guestPath } from "./guest-path";
import { channelFolder, type Launch } from "./ruby-process";

const PACKAGE = "@rails-tutorial/wasm";

/** Runs a script on the Ruby and Rails gems that come with Signalbox, as WebAssembly. It inherits no variable. */
export function bundledRuby(script: string): Launch {
  return {
    file: process.execPath,
    args: [
      "--no-warnings",
      // With fast calls, a garbage collection inside a call to WASI crashes Node.js.
      "--no-turbo-fast-api-calls",
      installedPath("dist", "ruby.js"),
      findWasm(),
      guestPath(channelFolder()),
      guestPath(script),
    ],
    env: {},
  };
}

/** Not `require.resolve`, which the dashboard's bundler would take for an import of all 80 MB. */
function findWasm(): string {
  const folders = createRequire(installedPath("package.json")).resolve.paths(PACKAGE) ?? [];
  const path = folders.map((folder) => join(folder, PACKAGE, "dist", "rails.wasm")).find(existsSync);
  if (path) return path;
  throw usageError(
    "no_bundled_ruby",
    `The bundled Ruby is missing: Signalbox was installed without its optional package ${PACKAGE}.`,
    "Install it again, with optional dependencies.",
  );
}
