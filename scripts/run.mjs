import { spawnSync } from "node:child_process";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** So that the tests leave nothing in the cache of whoever runs them. */
export const TEST_CACHE = join(root, "node_modules", ".cache", "tests");

/**
 * Runs a program in the project's folder, and ends this script if it fails.
 * @type {(file: string, args: string[], env?: Record<string, string>) => void}
 */
export function run(file, args, env = {}) {
  const { status, error } = spawnSync(file, args, {
    cwd: root,
    // What `npm pack` prints is read by scripts, so the build keeps out of it.
    stdio: ["inherit", process.env.npm_lifecycle_event === "prepare" ? process.stderr : "inherit", "inherit"],
    env: { ...process.env, ...env },
  });
  if (error) console.error(`${file} could not be run: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {typeof run} */
export function runPackage(name, args, env) {
  run(join(root, "node_modules", ".bin", name), args, env);
}
