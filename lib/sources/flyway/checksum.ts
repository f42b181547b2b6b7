import crc32 from "crc-32";

/** A signed CRC-32 of the lines, without their ends. */
export function checksumOf(text: string): string {
  return String(crc32.buf(Buffer.from(text.replace(/[\r\n]/g, ""))));
}
