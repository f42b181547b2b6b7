// This runs before anything is installed, so it imports only what Node itself has.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, runPackage } from "./run.mjs";

const BUILD_INPUTS = ["app", "components", "lib", "public", "next.config.mjs", "package-lock.json"];

export function install() {
  unlessCurrent("node_modules/.installed", ["package-lock.json"], () => {
    // The build needs the development packages, whatever NODE_ENV says.
    run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
  });
}

export async function build({ force = false } = {}) {
  const { bundle } = await import("./bundle.mjs");
  await bundle();
  const buildPages = () => runPackage("next", ["build"], { NEXT_TELEMETRY_DISABLED: "1" });
  unlessCurrent(".next/.built", BUILD_INPUTS, buildPages, force);
}

/**
 * Does the work unless the stamp shows that it was last done from the same inputs.
 * @type {(stampFile: string, inputs: string[], work: () => void, force?: boolean) => void}
 */
function unlessCurrent(stampFile, inputs, work, force = false) {
  const stamp = join(root, stampFile);
  const digest = digestOf(inputs);
  if (!force && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  work();
  writeFileSync(stamp, digest);
}

/** @param {string[]} inputs */
function digestOf(inputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesIn(join(root, input)))) {
    if (!file.endsWith(".test.ts")) hash.update(file).update(readFileSync(file));
  }
  return hash.digest("hex");
}

/** @type {(path: string) => string[]} */
function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}
