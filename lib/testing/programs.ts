import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";

export const SIGNALBOX = join(import.meta.dirname, "..", "..", "dist", "signalbox.js");

/** Whether `npm test` found this need of scripts/system-packages.mjs missing. */
export function lacks(need) {
  return (process.env.SIGNALBOX_TESTS_LACK ?? "").split(",").includes(need);
}

/** The dialects whose server and client are both here. */
export const DIALECTS = [...(lacks("psql") ? [] : ["postgres"]), ...(lacks("mysql") ? [] : ["mysql"])];

/** Runs a program to its end. It never throws: the test judges `code`. */
export function run(file, args, { input = "", env = {}, cwd = undefined } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 };
    const child = execFile(file, args, options, (error, out, err) =>
      resolve({ code: error?.code ?? 0, out, err }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Runs a script with the vendor's client, and no flags but those that say where to connect. */
export function runWithClient({ dialect, host, port, user, password, database }, input) {
  const env = { PGPASSWORD: password.reveal(), MYSQL_PWD: password.reveal() };
  if (dialect === "postgres") {
    return run("psql", ["-h", host, "-p", port, "-U", user, "-d", database, "-f", "-"], { input, env });
  }
  return run("mysql", ["--no-defaults", "-h", host, "-P", port, "-u", user, database], { input, env });
}

/** The bytes that the vendor's dump tool writes. */
export function dumpWithClient({ dialect, host, port, user, password, database }, flags) {
  const env = { ...process.env, PGPASSWORD: password.reveal(), MYSQL_PWD: password.reveal() };
  return dialect === "postgres"
    ? execFileSync("pg_dump", ["-h", host, "-p", port, "-U", user, ...flags, database], { env })
    : execFileSync("mysqldump", ["--no-defaults", "-h", host, "-P", port, "-u", user, ...flags, database], {
        env,
      });
}

/** False where SIGNALBOX_TEST_MYSQL has put a MySQL in its place. */
export const IS_MARIADB = !process.env.SIGNALBOX_TEST_MYSQL;
