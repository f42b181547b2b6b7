// This runs before anything is installed, so it imports only what Node itself has.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { buildDashboard } from "./build-dashboard.mjs";
import { root, run } from "./run.mjs";

const BUILD_INPUTS = [
  "app",
  "components",
  "lib",
  "public",
  "next.config.mjs",
  "package-lock.json",
  "postcss.config.mjs",
  "tsconfig.json",
  "scripts/build-dashboard.mjs",
];

/** The build needs every package, here, whatever NODE_ENV says and whatever an npm that called this was told. */
const INSTALL_FLAGS = [
  "--include=dev",
  "--include=optional",
  "--global=false",
  "--location=project",
  "--no-dry-run",
];

export function install() {
  unlessCurrent("node_modules/.installed", ["package-lock.json"], () => {
    run("npm", ["ci", ...INSTALL_FLAGS, `--prefix=${root}`, "--no-audit", "--no-fund"]);
  });
}

export async function build({ force = false } = {}) {
  const { bundle } = await import("./bundle.mjs");
  await bundle();
  unlessCurrent("dist/dashboard/.built", BUILD_INPUTS, buildDashboard, force);
}

/**
 * Does the work unless the stamp shows that it was last done from the same inputs.
 * @type {(stampFile: string, inputs: string[], work: (digest: string) => void, force?: boolean) => void}
 */
function unlessCurrent(stampFile, inputs, work, force = false) {
  const stamp = join(root, stampFile);
  const digest = digestOf(inputs);
  if (!force && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  work(digest);
  writeFileSync(stamp, digest);
}

/** @param {string[]} inputs */
function digestOf(inputs) {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap((input) => filesIn(join(root, input)))) {
    if (!file.endsWith(".test.ts")) hash.update(relative(root, file)).update(readFileSync(file));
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
