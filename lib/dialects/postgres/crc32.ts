/** An expression for the CRC-32 of some bytes. PostgreSQL has crc32() only from version 18, so this goes bit by bit. */
export function crc32Of(bytes: string): string {
  return `(
    WITH RECURSIVE name(bytes) AS (SELECT ${bytes}),
    crc(position, value) AS (
      SELECT 0, 4294967295
      UNION ALL
      SELECT position + 1, (value >> 1) # (3988292384 * ((value # get_bit(bytes, position)) & 1))
      FROM crc, name WHERE position < 8 * length(bytes)
    )
    SELECT value # 4294967295 FROM crc ORDER BY position DESC LIMIT 1
  )`;
}
