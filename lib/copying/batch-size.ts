export const FIRST_BATCH = 50;

/** It grows by steps, since the next rows may be much wider than those that were seen. */
export function nextBatchSize(last: { rows: number; bytes: number }, wantedBytes: number): number {
  const fitting = Math.floor((last.rows * wantedBytes) / last.bytes);
  return Math.max(1, Math.min(2 * last.rows, fitting));
}
