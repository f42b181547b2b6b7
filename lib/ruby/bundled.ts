import { existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { cacheFolder } from "@/lib/core/cache";
import { usageError } from "@/lib/core/errors";
import { digestOf, sha256 } from "@/lib/core/hash";
import { installedPath } from "@/lib/core/installation";
import { guestPath } from "./guest-path";
import { channelFolder, type Launch } from "./ruby-process";

const PACKAGE = "@rails-tutorial/wasm";

/** What the process in wasm-main.ts is to do. */
export interface BundledOrders {
  readonly wasm: string;
  readonly prelude: string;
  /** Where the memory that the prelude leaves is kept. */
  readonly image: string;
  readonly loadPath: string;
  readonly script: string;
}

/**
 * Runs a script on the Ruby and Rails gems that come with Signalbox, as WebAssembly. It inherits no variable.
 * `libraries` are loaded first, which takes seconds the first time and little after that.
 */
export function bundledRuby(script: string, libraries: readonly string[]): Launch {
  const wasm = findWasm();
  const prelude = libraries.map((library) => `require "${library}"`).join("\n");
  const { size, mtimeMs } = statSync(wasm);
  const name = `${sha256(prelude).slice(0, 16)}-${digestOf([wasm, size, mtimeMs]).slice(0, 16)}`;
  const orders: BundledOrders = {
    wasm,
    prelude,
    image: join(cacheFolder("ruby"), name),
    loadPath: guestPath(channelFolder()),
    script: guestPath(script),
  };
  // With fast calls, a garbage collection inside a call to WASI crashes Node.js.
  const flags = ["--no-warnings", "--no-turbo-fast-api-calls"];
  return {
    file: process.execPath,
    args: [...flags, installedPath("dist", "ruby.js"), JSON.stringify(orders)],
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
