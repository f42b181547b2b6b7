import { readFileSync } from "node:fs";
import { type FoundFile, hasExtension, isNumbered } from "../folder";

/** A numbered SQL file that has this marker. One that cannot be read is left for its source to speak of. */
export function fileWithMarker(files: readonly FoundFile[], marker: RegExp): FoundFile | undefined {
  const candidates = files.filter((file) => isNumbered(file) && hasExtension(file, ".sql"));
  return candidates.find(({ path }) => marker.test(roughTextOf(path)));
}

/** Good enough to find a marker, in UTF-16 too. */
function roughTextOf(path: string): string {
  try {
    return readFileSync(path, "latin1")
      .replaceAll("\0", "")
      .replace(/^[\x80-\xff]+/, "");
  } catch {
    return "";
  }
}
