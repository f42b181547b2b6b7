import type { LockKey, MigrationLock } from "../dialect";

function namesOf(key: LockKey): readonly string[] {
  return typeof key === "number" ? [`CAST(${key} * CRC32(DATABASE()) AS CHAR)`] : key.expressions;
}

export const lock: MigrationLock = {
  take(key) {
    const seconds = typeof key === "number" ? 0 : (key.waitSeconds ?? 0);
    return namesOf(key)
      .map((name) => `GET_LOCK(${name}, ${seconds}) = 1`)
      .join(" AND ");
  },
  release: (key) =>
    namesOf(key)
      .map((name) => `RELEASE_LOCK(${name})`)
      .join(", "),
  isHeld: (key) =>
    namesOf(key)
      .map((name) => `IS_USED_LOCK(${name}) IS NOT NULL`)
      .join(" OR "),
};
