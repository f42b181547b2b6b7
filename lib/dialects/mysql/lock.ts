import type { MigrationLock } from "../dialect";

const nameOf = (factor: number) => `CAST(${factor} * CRC32(DATABASE()) AS CHAR)`;

export const lock: MigrationLock = {
  take: (factor) => `GET_LOCK(${nameOf(factor)}, 0) = 1`,
  release: (factor) => `RELEASE_LOCK(${nameOf(factor)})`,
  isHeld: (factor) => `IS_USED_LOCK(${nameOf(factor)}) IS NOT NULL`,
};
