import { readFileSync } from "node:fs";
import { sha256 } from "@/lib/core/hash";
import type { MigrationFile } from "../migration";

/** The SHA-256 of a file's bytes, which is what Drizzle and Prisma record. */
export function hashOfBytes({ path }: MigrationFile): string {
  return sha256(readFileSync(path));
}

/** Those that a tool may have recorded for this text: with either kind of line end, and with a byte order mark or none. */
export function hashesOf(file: MigrationFile): string[] {
  const texts = [file.text, file.text.replaceAll("\n", "\r\n")].flatMap((text) => [text, `\uFEFF${text}`]);
  const hashes = [...texts.map(sha256), hashOfBytes(file)];
  return [...new Set([...hashes, ...hashes.map(withoutPadding)])];
}

export function isHashOf(recorded: string, file: MigrationFile): boolean {
  return recorded === file.checksum || hashesOf(file).includes(recorded);
}

/** Early releases of Prisma wrote a byte below 16 as one digit. */
function withoutPadding(hash: string): string {
  return hash.replace(/../g, (byte) => byte.replace(/^0/, ""));
}
