import { sha256 } from "@/lib/core/hash";
import type { MigrationLock } from "../dialect";

// Worked out by the server, so that a bundle takes the right lock on whichever database it is run.
// PostgreSQL has crc32() only from version 18; this goes through the name bit by bit.
const CRC32_OF_DATABASE = `(
    WITH RECURSIVE name(bytes) AS (SELECT convert_to(current_database(), 'UTF8')),
    crc(position, value) AS (
      SELECT 0, 4294967295
      UNION ALL
      SELECT position + 1, (value >> 1) # (3988292384 * ((value # get_bit(bytes, position)) & 1))
      FROM crc, name WHERE position < 8 * length(bytes)
    )
    SELECT value # 4294967295 FROM crc ORDER BY position DESC LIMIT 1
  )`;

const keyOf = (factor: number) => `${factor} * ${CRC32_OF_DATABASE}`;
const schemaKeyOf = (factor: number, schema: string) =>
  `(${factor}::bigint << 32 | ${Number.parseInt(sha256(schema).slice(0, 7), 16)})`;

export const lock: MigrationLock = {
  take: (factor, schema) =>
    schema
      ? `pg_try_advisory_lock_shared(${keyOf(factor)}) AND pg_try_advisory_lock(${schemaKeyOf(factor, schema)})`
      : `pg_try_advisory_lock(${keyOf(factor)})`,
  release: (factor, schema) =>
    schema
      ? `pg_advisory_unlock_shared(${keyOf(factor)}), pg_advisory_unlock(${schemaKeyOf(factor, schema)})`
      : `pg_advisory_unlock(${keyOf(factor)})`,
  isHeld: (factor, schema) => `EXISTS (
    SELECT 1
    FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 1 ${schema ? "AND mode = 'ExclusiveLock'" : ""}
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
      AND (classid::bigint << 32 | objid::bigint) IN (${keyOf(factor)}${schema ? `, ${schemaKeyOf(factor, schema)}` : ""})
  )`,
};
