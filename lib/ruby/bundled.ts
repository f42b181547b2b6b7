import { existsSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { cacheFolder } from "@/lib/core/cache";
import { usageError } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { installedPath } from "@/lib/core/installation";
import { guestPath } from "./guest-path";
import { channelFolder, type Launch } from "./ruby-process";

const PACKAGE = "@rails-tutorial/wasm";

/** Raise it when memory-image.ts would read an older image wrongly. */
const IMAGE_FORMAT = 2;

const NODE_FLAGS = [
  "--no-warnings",
  // With fast calls, a garbage collection inside a call to WASI crashes Node.js.
  "--no-turbo-fast-api-calls",
  // Most of its functions are never called.
  "--wasm-lazy-validation",
  // Optimising its huge functions takes longer than most migrations do, and even long work gains nothing.
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
];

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
 * `prelude` is a script that only loads libraries, which takes seconds the first time and little after that.
 */
export function bundledRuby(prelude: string, script: string): Launch {
  const wasm = findWasm();
  const inputs = [wasm, ...[dirname(prelude), channelFolder()].flatMap(rubyFilesIn)];
  const stamps = inputs.map((path) => [path, statSync(path).size, statSync(path).mtimeMs]);
  const name = `${basename(prelude, ".rb")}-${digestOf([IMAGE_FORMAT, stamps]).slice(0, 16)}`;
  const orders: BundledOrders = {
    wasm,
    prelude: guestPath(prelude),
    image: join(cacheFolder("ruby"), name),
    loadPath: guestPath(channelFolder()),
    script: guestPath(script),
  };
  return {
    file: process.execPath,
    args: [...NODE_FLAGS, installedPath("dist", "ruby.js"), JSON.stringify(orders)],
    env: {},
  };
}

function rubyFilesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".rb")).map((name) => join(folder, name));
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
