import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cacheFolder } from "@/lib/core/cache";
import { failure } from "@/lib/core/errors";

const WRITABLE_BY_OTHERS = 0o022;

/** A folder for copies of programs, in which no other account can have planted one. */
export function programFolder(): string {
  const uid = process.getuid?.();
  // Root's servers run under another account, which cannot enter root's home.
  const usual = uid === 0 ? "/var/cache/signalbox" : cacheFolder("programs");
  // A service's account often has no home.
  const folder = [usual, join(tmpdir(), `signalbox-programs-${uid}`)].find((path) => claim(path, uid));
  if (folder) return folder;
  throw failure(
    "no_postgres_binaries",
    `PostgreSQL cannot run from where it is installed, and cannot be copied to ${usual}.`,
    "Make that folder this account's own, or set SIGNALBOX_STORE_URL and scratch.postgres to your own servers.",
  );
}

function claim(folder: string, uid: number | undefined): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: uid === 0 ? 0o755 : 0o700 });
    const stats = lstatSync(folder);
    return stats.uid === uid && (stats.mode & WRITABLE_BY_OTHERS) === 0;
  } catch {
    return false;
  }
}
