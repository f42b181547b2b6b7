import { spawnSync } from "node:child_process";
import { run } from "./run.mjs";

/**
 * Something that the tests need beyond npm's packages. `probe` is a shell command that works if it is there.
 * @typedef {{ name: string, packages: string[], probe: string, suites: string }} Need
 */

/** @type {Need[]} */
const NEEDS = [
  {
    name: "browser",
    packages: ["chromium-headless-shell"],
    probe: "chromium-headless-shell --version || chromium --version",
    suites: "the browser tests",
  },
  {
    name: "mysql",
    packages: ["mariadb-server"],
    probe: 'PATH="$PATH:/usr/sbin"; mariadbd --version && mysql --version',
    suites: "the MySQL tests",
  },
  {
    name: "psql",
    packages: ["postgresql-client"],
    probe: "psql --version",
    suites: "the tests that run psql",
  },
  {
    name: "postgres15",
    packages: ["postgresql", "openssl"],
    probe: "ls /usr/lib/postgresql/*/bin/initdb && openssl version",
    suites: "the tests on PostgreSQL 15, with a replica and with TLS",
  },
  {
    name: "postgis",
    packages: ["postgresql-postgis", "postgresql-postgis-scripts"],
    probe: "ls /usr/share/postgresql/15/extension/postgis.control",
    suites: "the PostGIS tests",
  },
  {
    name: "pgbouncer",
    packages: ["pgbouncer"],
    probe: "/usr/sbin/pgbouncer --version",
    suites: "the test of a pooler",
  },
  {
    name: "rails",
    packages: ["ruby", "ruby-railties", "ruby-activerecord", "ruby-pg", "ruby-mysql2"],
    probe: "ruby -rrails -ractive_record -rpg -rmysql2 -e 1",
    suites: "the Rails tests",
  },
];

/** @param {string} command */
function works(command) {
  return spawnSync("sh", ["-c", command], { stdio: "ignore" }).status === 0;
}

/** Installs what it may, and returns what is still missing. */
export function installSystemPackages() {
  const missing = NEEDS.filter(({ probe }) => !works(probe));
  if (missing.length === 0 || process.getuid?.() !== 0 || !works("apt-get --version")) return missing;

  const install = [
    "install",
    "-y",
    "-qq",
    "--no-install-recommends",
    ...missing.flatMap(({ packages }) => packages),
  ];
  run("apt-get", ["update", "-qq"]);
  run("apt-get", install, { DEBIAN_FRONTEND: "noninteractive" });
  return missing.filter(({ probe }) => !works(probe));
}

/** @param {Need[]} missing */
export function describeMissing(missing) {
  return [
    `Skipped: ${missing.map(({ suites }) => suites).join(", ")}. To run them too:`,
    `  sudo apt-get install ${missing.flatMap(({ packages }) => packages).join(" ")}`,
  ].join("\n");
}
