import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root, runPackage } from "./run.mjs";

const STANDALONE = join(root, ".next", "standalone");
const DASHBOARD = join(root, "dist", "dashboard");

/**
 * Next.js salts the names of server actions with its encryption key, so a random one would give each build names
 * of its own. This one is only that salt: it is taken out again below, and a server uses its store's key.
 */
const SALT = Buffer.alloc(32).toString("base64");

/** Signalbox has no draft mode. Next.js holds headers and cookies against these, and none can equal `false`. */
const NO_PREVIEW = { previewModeId: false, previewModeSigningKey: false, previewModeEncryptionKey: false };

/**
 * Builds the pages into dist/dashboard, with the packages that serve them.
 * @param {string} sourceDigest
 */
export function buildDashboard(sourceDigest) {
  rmSync(DASHBOARD, { recursive: true, force: true });
  runPackage("next", ["build"], {
    NEXT_TELEMETRY_DISABLED: "1",
    NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: SALT,
    SIGNALBOX_BUILD_ID: sourceDigest.slice(0, 20),
  });
  copy(join(STANDALONE, ".next"), ".next");
  copy(join(STANDALONE, "node_modules"), "node_modules");
  copy(join(root, ".next", "static"), ".next/static");
  copy(join(root, "public"), "public");
  // The rest of it is a copy of the checkout, with whatever private files lie there.
  rmSync(STANDALONE, { recursive: true });
  copyLicences();
  removeKeys();
  removeBuildPath();
}

/**
 * Turbopack reaches external packages through symlinks, which a package cannot hold.
 * @type {(from: string, name: string) => void}
 */
function copy(from, name) {
  const filter = (/** @type {string} */ path) => !/\.(?:map|nft\.json)$/.test(path);
  cpSync(from, join(DASHBOARD, name), { recursive: true, dereference: true, filter });
}

/** A trace has only the files that are run. */
function copyLicences() {
  const files = readdirSync(join(DASHBOARD, "node_modules"), { recursive: true, encoding: "utf8" });
  for (const manifest of files.filter((file) => file.endsWith("package.json"))) {
    const folder = join("node_modules", dirname(manifest));
    const licences = readdirSync(join(root, folder)).filter((name) => /^licen[cs]e/i.test(name));
    for (const name of licences) copy(join(root, folder, name), join(folder, name));
  }
}

function removeKeys() {
  edit("server/preview-props.json", () => JSON.stringify(NO_PREVIEW));
  edit("prerender-manifest.json", (text) => JSON.stringify({ ...JSON.parse(text), preview: NO_PREVIEW }));
  edit("server/server-reference-manifest.json", (text) =>
    JSON.stringify({ ...JSON.parse(text), encryptionKey: undefined }),
  );
  // The same manifest, for the edge runtime, which no route uses.
  rmSync(join(DASHBOARD, ".next", "server", "server-reference-manifest.js"), { force: true });
}

function removeBuildPath() {
  edit("required-server-files.json", (text) => text.replaceAll(JSON.stringify(root), '"."'));
}

/** @type {(name: string, change: (text: string) => string) => void} */
function edit(name, change) {
  const path = join(DASHBOARD, ".next", name);
  writeFileSync(path, change(readFileSync(path, "utf8")));
}
