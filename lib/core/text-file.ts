import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { codeOf, failure, messageOf, usageError } from "./errors";
import { lineAt } from "./excerpt";
import { LIMITS } from "./limits";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "it does not exist",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "it is not a folder",
  EEXIST: "a file of that name is in the way",
};

export function describeFileError(error: unknown): string {
  return REASONS[codeOf(error) ?? ""] ?? messageOf(error);
}

/** A user's text file, with no byte order mark and with \n for line ends, however an editor saved it. */
export function readTextFile(path: string, shownAs = path, limit: number = LIMITS.migrationBytes): string {
  const bytes = readBytes(path, shownAs, limit);
  const text = decode(bytes);
  if (text === undefined || text.includes("\0")) throw notText(shownAs, bytes);
  // With only carriage returns, a comment would swallow the rest of the file.
  return text.includes("\n") ? text.replaceAll("\r\n", "\n") : text.replaceAll("\r", "\n");
}

function notText(shownAs: string, bytes: Buffer): Error {
  const rough = new TextDecoder().decode(bytes);
  const fault = rough.includes("\0")
    ? "It has zero bytes, as a binary file has, or UTF-16 with no byte order mark."
    : `Line ${lineAt(rough, rough.indexOf("\uFFFD"))} has a character of another encoding, such as Windows-1252.`;
  return usageError("unreadable_file", `${shownAs} is not UTF-8 text. ${fault}`, "Save it as UTF-8.");
}

/**
 * A dump may hold rows that are not text, and bodies whose line ends are data. Bytes that are not UTF-8
 * become U+FFFD, and line ends change only where an editor has changed them all.
 */
export function readDumpFile(path: string, shownAs = path): string {
  const bytes = readBytes(path, shownAs, LIMITS.dumpBytes);
  const text = decode(bytes) ?? new TextDecoder().decode(bytes);
  if (text.slice(0, 1000).includes("\0")) {
    throw usageError(
      "unreadable_file",
      `${shownAs} is not SQL text.`,
      "Unpack it first. For an archive of pg_dump: pg_restore --schema-only --file schema.sql ARCHIVE",
    );
  }
  if (!text.includes("\n")) return text.replaceAll("\r", "\n");
  return /^[^\n]*\r\n/.test(text) ? text.replaceAll("\r\n", "\n") : text;
}

/** Replaces the file whole or not at all. */
export function writeTextFile(path: string, text: string): void {
  const staged = `${path}.${process.pid}.new`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(staged, text);
    renameSync(staged, path);
  } catch (error) {
    if (existsSync(staged)) rmSync(staged);
    throw failure("unwritable_file", `${path} cannot be written: ${describeFileError(error)}.`);
  }
}

function readBytes(path: string, shownAs: string, limit: number): Buffer {
  try {
    if (statSync(path).size <= limit) return readFileSync(path);
  } catch (error) {
    throw usageError("unreadable_file", `${shownAs} cannot be read: ${describeFileError(error)}.`);
  }
  throw usageError(
    "file_too_large",
    `${shownAs} is larger than ${limit / 1e6} MB, the most that such a file may be.`,
    "Divide it, or leave its rows out.",
  );
}

function decode(bytes: Buffer): string | undefined {
  const encodings: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };
  const encoding = encodings[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    // Fatal, because a guessed encoding would change the text of a literal without a word.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
