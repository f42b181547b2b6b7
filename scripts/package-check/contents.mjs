import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { root } from "../run.mjs";

const BUILD_TOOLS =
  /node_modules\/(?:typescript|esbuild|@esbuild|tailwindcss|@tailwindcss|postcss|lightningcss|sharp|@next\/swc-[^/]+|drizzle-kit|vitest)$/;
const NOT_FOR_USERS =
  /(?:^|\/)\.(?:env[^/]*|npmrc|signalbox|git)$|\.next\/cache|\.test\.ts$|^lib\/testing|^e2e/;
const KEYS =
  /(?:encryptionKey|previewMode(?:Id|SigningKey))\\?"?: ?\\?"[\w+/=]{32,}|-BEGIN [A-Z ]*PRIVATE KEY-+\s+\w/i;

/**
 * What an installed copy must not hold.
 * @param {string} home
 */
export function checkContents(home) {
  const namesIn = (/** @type {string} */ folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" });
  const own = namesIn(home).filter((name) => !name.startsWith("node_modules"));
  // Its dependencies lie inside it or beside it.
  const all = namesIn(join(home, "..")).map((name) => `node_modules/${name}`);
  const found = {
    buildTools: all.filter((name) => BUILD_TOOLS.test(name)),
    notForUsers: own.filter((name) => NOT_FOR_USERS.test(name)),
    withKeyOrBuildPath: own.filter((name) => givesAway(join(home, name))),
  };
  deepStrictEqual(found, { buildTools: [], notForUsers: [], withKeyOrBuildPath: [] });
}

/** @param {string} path */
function givesAway(path) {
  if (!statSync(path).isFile()) return false;
  const text = readFileSync(path, "latin1");
  // A checkout in a folder such as /app has a path that the code holds for other reasons.
  const hasPath = root.lastIndexOf("/") > 0 && text.includes(`"${root}`);
  return hasPath || KEYS.test(text);
}

/**
 * The ids of the server actions, by name.
 * @type {(home: string) => Record<string, string>}
 */
export function actionsOf(home) {
  const { node } = JSON.parse(readFileSync(built(home, "server/server-reference-manifest.json"), "utf8"));
  return Object.fromEntries(Object.entries(node).map(([id, { exportedName }]) => [exportedName, id]));
}

/**
 * All that a page from one server asks the next one for by name.
 * @param {string} home
 */
export function identityOf(home) {
  return {
    build: readFileSync(built(home, "BUILD_ID"), "utf8"),
    actions: actionsOf(home),
    assets: readdirSync(built(home, "static"), { recursive: true }).sort(),
  };
}

/** @type {(home: string, name: string) => string} */
function built(home, name) {
  return join(home, "dist", "dashboard", ".next", name);
}
