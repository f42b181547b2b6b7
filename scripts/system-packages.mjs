import { spawnSync } from "node:child_process";
import { run } from "./run.mjs";

const RAILS_GEMS = "%w[rails active_record pg mysql2].each { |gem| require gem }";

/** What the tests need beyond npm's packages. Each `probe` is a command that works if it is there. */
const NEEDS = {
  browser: { packages: ["chromium"], probe: ["chromium", "--version"], suites: "the browser tests" },
  mysql: {
    packages: ["mariadb-server"],
    probe: ["sh", "-c", 'PATH="$PATH:/usr/sbin"; mariadbd --version && mysql --version'],
    suites: "the MySQL tests",
  },
  psql: {
    packages: ["postgresql-client"],
    probe: ["psql", "--version"],
    suites: "the tests that run a bundle with psql",
  },
  rails: {
    packages: ["ruby", "ruby-railties", "ruby-activerecord", "ruby-pg", "ruby-mysql2"],
    probe: ["ruby", "-e", RAILS_GEMS],
    suites: "the Rails tests",
  },
};

function findMissing() {
  const isThere = ({ probe: [file, ...args] }) => spawnSync(file, args, { stdio: "ignore" }).status === 0;
  return Object.keys(NEEDS).filter((name) => !isThere(NEEDS[name]));
}

const packagesFor = (names) => names.flatMap((name) => NEEDS[name].packages);

/** Installs what it may, and returns the names of what is still missing. */
export function installSystemPackages() {
  const missing = findMissing();
  const mayInstall = process.getuid?.() === 0 && spawnSync("apt-get", ["--version"]).status === 0;
  if (missing.length === 0 || !mayInstall) return missing;

  run("apt-get", ["update", "-qq"]);
  const flags = ["-y", "-qq", "--no-install-recommends"];
  run("apt-get", ["install", ...flags, ...packagesFor(missing)], { DEBIAN_FRONTEND: "noninteractive" });
  return findMissing();
}

export function describeMissing(names) {
  return [
    `Skipped: ${names.map((name) => NEEDS[name].suites).join(", ")}. To run them too:`,
    `  sudo apt-get install ${packagesFor(names).join(" ")}`,
  ].join("\n");
}
