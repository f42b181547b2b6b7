import { sha256 } from "@/lib/core/hash";
import type { LockKey, MigrationLock } from "../dialect";
import { crc32Of } from "./crc32";

// Worked out by the server, so that a bundle takes the right lock on whichever database it is run.
const CRC32_OF_DATABASE = crc32Of("convert_to(current_database(), 'UTF8')");

/** Any number will do, as long as it never changes. */
const SCHEMAS_OF_OTHER_TOOLS = 1_396_852_569;

function keysOf(key: LockKey): readonly string[] {
  return typeof key === "number" ? [`${key} * ${CRC32_OF_DATABASE}`] : key.expressions;
}

function schemaKeyOf(key: LockKey, schema: string): string {
  const upperHalf = typeof key === "number" ? key : SCHEMAS_OF_OTHER_TOOLS;
  return `(${upperHalf}::bigint << 32 | ${Number.parseInt(sha256(schema).slice(0, 7), 16)})`;
}

function calls(name: string, key: LockKey, schema: string | undefined): string[] {
  if (!schema) return keysOf(key).map((each) => `${name}(${each})`);
  return [...keysOf(key).map((each) => `${name}_shared(${each})`), `${name}(${schemaKeyOf(key, schema)})`];
}

export const lock: MigrationLock = {
  take: (key, schema) => calls("pg_try_advisory_lock", key, schema).join(" AND "),
  release: (key, schema) => calls("pg_advisory_unlock", key, schema).join(", "),
  isHeld(key, schema) {
    const keys = [...keysOf(key), ...(schema ? [schemaKeyOf(key, schema)] : [])];
    return `EXISTS (
    SELECT 1
    FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 1 ${schema ? "AND mode = 'ExclusiveLock'" : ""}
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
      AND (classid::bigint << 32 | objid::bigint) IN (${keys.join(", ")})
  )`;
  },
};
