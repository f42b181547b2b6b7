import { basename } from "node:path";
import { compareVersions, type Migration } from "./migration";

const TIMESTAMP_DIGITS = 14;
const UNIX_SECONDS = /^1\d{9}$/;

export function timestamp(time = new Date()): string {
  return time.toISOString().replace(/\D/g, "").slice(0, TIMESTAMP_DIGITS);
}

/** Goes on counting where the versions count, with the same leading zeros. Otherwise it is the time in UTC. */
export function nextVersion(earlier: readonly Migration[], lastWritten = highestWritten(earlier)): string {
  if (!lastWritten) return timestamp();
  const next = BigInt(lastWritten) + 1n;
  const later = (now: bigint) => String(now > next ? now : next);
  if (String(next).length === TIMESTAMP_DIGITS) return later(BigInt(timestamp()));
  if (UNIX_SECONDS.test(lastWritten)) return later(BigInt(Date.now()) / 1000n);
  return String(next).padStart(lastWritten.length, "0");
}

function highestWritten(migrations: readonly Migration[]): string | undefined {
  const numbers = migrations.flatMap(({ up }) => /^\d+/.exec(basename(up.path))?.[0] ?? []);
  return numbers.sort(compareVersions).at(-1);
}
