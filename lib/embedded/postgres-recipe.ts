import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { driver } from "@/lib/dialects/postgres/driver";
import { accountFor, handOver } from "./account";
import { type Account, type Command, INHERITED_FOLDER, runIn } from "./command";
import { bundledPostgres } from "./postgres-binaries";
import type { Recipe } from "./recipe";

export interface PostgresOptions {
  /** Whether what it holds must survive a crash of the machine. */
  readonly durable: boolean;
  /** Finds the `bin` folder. The default is the bundled PostgreSQL. */
  readonly binaries?: (account: Account | undefined) => string;
}

const USER = "postgres";

const COMMON_SETTINGS = ["listen_addresses=127.0.0.1", "unix_socket_directories=", "timezone=UTC"];

const THROWAWAY_SETTINGS = [
  "fsync=off",
  "full_page_writes=off",
  "synchronous_commit=off",
  "shared_buffers=32MB",
  // A migration may touch every table of a large schema in one transaction.
  "max_locks_per_transaction=1024",
];

/**
 * Sessions here are many and short, and each is a process that spends much of its life on page faults.
 * This has glibc take memory in large steps, and in huge pages where Linux offers them.
 */
const THROWAWAY_ENV = { GLIBC_TUNABLES: "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=4194304" };

export function postgresRecipe({ durable, binaries = bundledPostgres }: PostgresOptions): Recipe {
  function command(folder: string, program: string, args: (reachable: string) => string[]): Command {
    const account = accountFor(folder);
    const reachable = account && process.platform === "linux" ? INHERITED_FOLDER : folder;
    return { file: join(binaries(account), program), args: args(reachable), account };
  }

  return {
    driver,
    // A fast shutdown writes a checkpoint; an immediate one is for data that is about to be deleted.
    stopSignal: durable ? "SIGINT" : "SIGQUIT",

    async initialise(folder, password) {
      if (existsSync(join(folder, "data"))) return;
      const initdb = command(folder, "initdb", (reachable) => [
        `--pgdata=${reachable}/unfinished`,
        `--pwfile=${reachable}/first-password`,
        `--username=${USER}`,
        "--auth=scram-sha-256",
        "--encoding=UTF8",
        "--locale=C",
        ...(durable ? [] : ["--no-sync"]),
      ]);
      const passwordFile = join(folder, "first-password");
      rmSync(join(folder, "unfinished"), { recursive: true, force: true });
      writeFileSync(passwordFile, password.reveal(), { mode: 0o600 });
      for (const path of [folder, passwordFile]) handOver(path, initdb.account);

      await runIn(folder, initdb);
      rmSync(passwordFile);
      renameSync(join(folder, "unfinished"), join(folder, "data"));
    },

    serve(folder, port) {
      const settings = [`port=${port}`, ...COMMON_SETTINGS, ...(durable ? [] : THROWAWAY_SETTINGS)];
      const flags = settings.flatMap((setting) => ["-c", setting]);
      const server = command(folder, "postgres", (reachable) => ["-D", `${reachable}/data`, ...flags]);
      return durable ? server : { ...server, env: THROWAWAY_ENV };
    },

    address: (port, password) => ({
      dialect: "postgres",
      host: "127.0.0.1",
      port,
      user: USER,
      password,
      database: "postgres",
      options: { sslmode: "disable" },
    }),
  };
}
