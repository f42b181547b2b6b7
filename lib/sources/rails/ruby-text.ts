import { readFileSync } from "node:fs";
import { usageError } from "@/lib/core/errors";
import type { MigrationFile } from "../migration";

/**
 * Ruby loads the file itself, and takes fewer forms than we read. With carriage returns alone, it would take a
 * file that begins with a comment for an empty one.
 */
export function requireRubyText({ path, shownAs, text }: MigrationFile): void {
  const fault = faultIn(readFileSync(path), text);
  if (!fault) return;
  throw usageError(
    "unreadable_file",
    `${shownAs} ${fault}, which Ruby does not read.`,
    "Save it as UTF-8, with LF or CRLF line ends.",
  );
}

function faultIn(saved: Buffer, text: string): string | undefined {
  if (saved.includes(0)) return "is in UTF-16";
  const hasLines = text.trim().includes("\n");
  return hasLines && !saved.includes("\n") ? "ends its lines with a carriage return alone" : undefined;
}
