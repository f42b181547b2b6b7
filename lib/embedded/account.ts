import { spawnSync } from "node:child_process";
import { chownSync, statSync } from "node:fs";
import type { Account } from "./command";

const NOBODY: Account = { uid: 65534, gid: 65534 };

/** Under root, the account that runs the server in `folder`: whoever made it, or else nobody. */
export function accountFor(folder: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const { uid, gid } = statSync(folder);
  return uid === 0 ? NOBODY : { uid, gid };
}

export function handOver(path: string, account: Account | undefined): void {
  if (account) chownSync(path, account.uid, account.gid);
}

/** False where a folder on the way, such as root's home, is closed to the account. */
export function canRun(file: string, account: Account | undefined): boolean {
  return !account || spawnSync("test", ["-x", file], { ...account, cwd: "/" }).status === 0;
}
