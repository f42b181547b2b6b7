import { buf } from "crc-32";

/** A signed CRC-32 of the lines, without their ends. */
export function checksumOf(text: string): string {
  return String(buf(Buffer.from(text.replace(/[\r\n]/g, ""))));
}
