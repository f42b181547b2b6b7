// This runs before anything is installed, so it imports only what Node itself has.
import { spawnSync } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/**
 * A version that Debian lacks. One that is not `usual` is tested on only with SIGNALBOX_TESTS=all.
 * @typedef {{ dialect: string, version: string, title: string, packages: string[], usual: boolean }} Server
 */

/** @type {(version: string, usual?: boolean) => Server} */
function postgres(version, usual = false) {
  const packages = [`postgresql=${version}`];
  return { dialect: "postgres", version, title: `PostgreSQL ${version}`, packages, usual };
}

/** @type {(version: string, usual?: boolean) => Server} */
function mysql(version, usual = false) {
  // Before 8, server and client were one package.
  const names = version === "5.7" ? ["mysql"] : ["mysql-server", "mysql-client"];
  const packages = names.map((name) => `${name}=${version}`);
  return { dialect: "mysql", version, title: `MySQL ${version}`, packages, usual };
}

const SERVERS = [
  postgres("13", true),
  postgres("14"),
  postgres("16"),
  postgres("17"),
  mysql("5.7"),
  mysql("8.0"),
  mysql("8.4", true),
];

/** The MySQL that SIGNALBOX_TEST_MYSQL puts in the place of MariaDB, in every suite. */
export function chosenMysql() {
  const version = process.env.SIGNALBOX_TEST_MYSQL;
  if (!version) return undefined;
  if (!/^\d+\.\d+$/.test(version)) throw new Error("SIGNALBOX_TEST_MYSQL must be a version, such as 8.4.");
  return mysql(version);
}

/** Those that the schema engine is tested on, beside the servers that all suites share. */
export function furtherServers() {
  const wanted = SERVERS.filter(({ usual }) => usual || process.env.SIGNALBOX_TESTS === "all");
  const isReplaced = (/** @type {Server} */ { dialect }) => dialect === "mysql" && chosenMysql();
  return wanted.filter((server) => !isReplaced(server));
}

/** @param {Server} server */
function folderOf({ dialect, version }) {
  // Root's servers run under another account, which cannot enter root's home.
  // XDG_CACHE_HOME would not do for the others: the tests change it.
  const cache = process.getuid?.() === 0 ? "/var/cache" : join(homedir(), ".cache");
  return join(cache, "signalbox-tests", `${dialect}-${version}`);
}

/**
 * An environment cannot be moved into place once it is whole, so this file marks one that is.
 * @param {Server} server
 */
function stampOf(server) {
  return join(folderOf(server), ".installed");
}

/**
 * Its `bin` folder, if it is installed.
 * @param {Server} server
 */
export function programsOf(server) {
  return existsSync(stampOf(server)) ? join(folderOf(server), "bin") : undefined;
}

/** Installs what it can, and returns what is still missing. In CI, a failed install ends the script. */
export function installCondaServers() {
  const chosen = chosenMysql();
  const missing = [...furtherServers(), ...(chosen ? [chosen] : [])].filter((server) => !programsOf(server));
  if (missing.length === 0 || !canInstall()) return missing;

  const failed = missing.filter((server) => !install(server));
  if (failed.length > 0 && process.env.CI) {
    console.error(`micromamba could not install ${titlesOf(failed)}.`);
    process.exit(1);
  }
  return failed;
}

/** Only for this platform does conda-forge have every one of the builds. */
function canInstall() {
  const hasBuilds = process.platform === "linux" && process.arch === "x64";
  return hasBuilds && spawnSync("micromamba", ["--version"]).status === 0;
}

/** @param {Server} server */
function install(server) {
  const folder = folderOf(server);
  console.error(`Installing ${server.title} in ${folder}`);
  rmSync(folder, { recursive: true, force: true });
  const create = [
    "create",
    "--yes",
    "--quiet",
    "--prefix",
    folder,
    "--override-channels",
    "-c",
    "conda-forge",
  ];
  // The account that runs the server must be able to read it, however strict this one's umask is.
  const umask = process.umask(0o022);
  const { status } = spawnSync("micromamba", [...create, ...server.packages], { stdio: "inherit" });
  process.umask(umask);
  if (status === 0) writeFileSync(stampOf(server), "");
  return status === 0;
}

/** @param {Server[]} servers */
function titlesOf(servers) {
  return servers.map(({ title }) => title).join(", ");
}

/** @param {Server[]} missing */
export function describeMissingServers(missing) {
  return [
    `Skipped: the tests on ${titlesOf(missing)}. To run them too:`,
    "  put micromamba on PATH, on Linux for x64, and `npm test` installs them from conda-forge",
  ].join("\n");
}
