import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import type { Secret } from "@/lib/core/secret";
import { driver } from "@/lib/dialects/mysql/driver";
import { accountFor, canRun, handOver } from "./account";
import { type Command, runIn } from "./command";
import type { Recipe } from "./recipe";

/** An ordinary user's PATH often lacks the folders that hold servers. */
function findPrograms(names: readonly string[], near: readonly string[] = []): string[] {
  const path = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const folders = [...near, ...path, "/usr/sbin", "/usr/local/sbin", "/usr/libexec"];
  const candidates = folders.flatMap((folder) => names.map((name) => join(folder, name)));
  return [...new Set(candidates)].filter((file) => existsSync(file));
}

/** The first on PATH of the given flavour, or else the first of any. */
export function findMysqlServer(flavour?: string): string | undefined {
  const found = findPrograms(["mariadbd", "mysqld"]);
  return (flavour && found.find((server) => flavourOf(server) === flavour)) || found[0];
}

/** MariaDB installs itself as mysqld too, so the name does not tell. Undefined for a program that cannot run. */
function flavourOf(server: string): string | undefined {
  const { status, stdout } = spawnSync(server, ["--no-defaults", "--version"], { encoding: "utf8" });
  if (status !== 0) return undefined;
  return stdout.includes("MariaDB") ? "MariaDB" : "MySQL";
}

const SMALL_AND_FAST = [
  "--innodb-buffer-pool-size=32M",
  // MySQL 9 knows only the second.
  "--loose-innodb-log-file-size=8M",
  "--loose-innodb-redo-log-capacity=16M",
  "--innodb-flush-log-at-trx-commit=0",
  "--innodb-doublewrite=0",
  "--innodb-use-native-aio=0",
  "--innodb-flush-method=nosync",
];

/** MySQL 8 would also listen on a second, fixed port, and write a binary log through to the disk at each commit. */
const MYSQL_ONLY = ["--loose-mysqlx=OFF", "--skip-log-bin"];

/** A throwaway MariaDB or MySQL server: nothing in it needs to survive. */
export function mysqlRecipe(server: string, extraFlags: readonly string[] = []): Recipe {
  const isMariadb = flavourOf(server) === "MariaDB";

  function command(folder: string, file: string, args: readonly string[]): Command {
    const wanted = accountFor(folder);
    const account = canRun(server, wanted) ? wanted : undefined;
    const asRoot = wanted && !account ? ["--user=root"] : [];
    const common = [
      `--datadir=${join(folder, "data")}`,
      `--tmpdir=${join(folder, "files")}`,
      ...SMALL_AND_FAST,
    ];
    return { file, args: ["--no-defaults", ...asRoot, ...common, ...extraFlags, ...args], account };
  }

  function installer(folder: string): Command {
    if (!isMariadb) return command(folder, server, ["--initialize-insecure"]);
    const [script] = findPrograms(["mariadb-install-db", "mysql_install_db"], [dirname(server)]);
    const flags = ["--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve"];
    return command(folder, script ?? "mariadb-install-db", [...flags, "--debug-no-sync"]);
  }

  return {
    driver,
    stopSignal: "SIGKILL",

    async initialise(folder, password) {
      const install = installer(folder);
      mkdirSync(join(folder, "files"));
      writeFileSync(join(folder, "accounts.sql"), accountsScript(password), { mode: 0o600 });
      for (const name of [".", "files", "accounts.sql"]) handOver(join(folder, name), install.account);
      await runIn(folder, install);
    },

    serve: (folder, port) =>
      command(folder, server, [
        `--port=${port}`,
        "--bind-address=127.0.0.1",
        "--skip-name-resolve",
        `--socket=${join(folder, "socket")}`,
        `--init-file=${join(folder, "accounts.sql")}`,
        `--secure-file-priv=${join(folder, "files")}`,
        "--character-set-server=utf8mb4",
        "--max-allowed-packet=1G",
        "--event-scheduler=OFF",
        "--log-bin-trust-function-creators",
        ...(isMariadb ? ["--debug-no-sync"] : MYSQL_ONLY),
      ]),

    address: (port, password) => ({
      dialect: "mysql",
      host: "127.0.0.1",
      port,
      user: "root",
      password,
      database: "",
      options: {},
    }),
  };
}

/** The server runs this before it accepts a connection, so root is never open without a password. */
function accountsScript(password: Secret): string {
  const identified = `IDENTIFIED BY '${password.reveal()}'`;
  return [
    "DROP USER IF EXISTS 'root'@'127.0.0.1', 'root'@'::1';",
    `ALTER USER 'root'@'localhost' ${identified};`,
    `CREATE USER 'root'@'127.0.0.1' ${identified};`,
    "GRANT ALL ON *.* TO 'root'@'127.0.0.1' WITH GRANT OPTION;",
    "",
  ].join("\n");
}
