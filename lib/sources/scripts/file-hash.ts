import { readFileSync } from "node:fs";
import { sha256 } from "@/lib/core/hash";
import type { MigrationFile } from "../migration";

/** The SHA-256 of a file's bytes, which is what Drizzle and Prisma record. */
export function hashOfBytes({ path }: MigrationFile): string {
  return sha256(readFileSync(path));
}

/** Whether a recorded hash is of this file, with either kind of line end, and with or without a byte order mark. */
export function isHashOf(recorded: string, file: MigrationFile): boolean {
  if (recorded === file.checksum) return true;
  const texts = [file.text, file.text.replaceAll("\n", "\r\n")].flatMap((text) => [text, `\uFEFF${text}`]);
  const hashes = [...texts.map(sha256), hashOfBytes(file)];
  return hashes.includes(recorded) || hashes.map(withoutPadding).includes(recorded);
}

/** Early releases of Prisma wrote a byte below 16 as one digit. */
function withoutPadding(hash: string): string {
  return hash.replace(/../g, (byte) => byte.replace(/^0/, ""));
}
