import { type ChildProcess, type StdioOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { failure } from "@/lib/core/errors";

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

/** A program to run in a server's folder. Its arguments are public, so they never hold a password. */
export interface Command {
  readonly file: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Set when Signalbox runs as root, which database servers refuse to be. */
  readonly account?: Account;
}

/** The server's folder as its programs reach it when they may not enter the folders above it. */
export const INHERITED_FOLDER = "/proc/self/fd/3";

export function spawnIn(folder: string, command: Command, output: number | "pipe"): ChildProcess {
  const handle = openSync(folder, "r");
  try {
    const stdio: StdioOptions = ["ignore", output, output, handle];
    // A clean environment: PGDATA, PGPORT or MYSQL_HOME would redirect the server.
    const env = { PATH: process.env.PATH, LC_ALL: "C", ...command.env } as unknown as NodeJS.ProcessEnv;
    return spawn(command.file, command.args, { ...command.account, cwd: "/", env, stdio });
  } finally {
    closeSync(handle);
  }
}

export async function runIn(folder: string, command: Command): Promise<void> {
  const child = spawnIn(folder, command, "pipe");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (chunk) => {
      output += chunk;
    });
  }
  const [code] = await once(child, "close");
  if (code !== 0) throw failure("embedded_server_failed", `${command.file} failed: ${lastLines(output)}`);
}

export function lastLines(log: string): string {
  return log.trim().split("\n").slice(-6).join("\n");
}
