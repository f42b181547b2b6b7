import { type FoundFile, hasExtension, isNumbered, readMigrationFile } from "../folder";

/** A numbered SQL file that has this marker. One that cannot be read is left for its source to speak of. */
export function fileWithMarker(files: readonly FoundFile[], marker: RegExp): FoundFile | undefined {
  const hasMarker = (file: FoundFile) => {
    try {
      return marker.test(readMigrationFile(file).text);
    } catch {
      return false;
    }
  };
  return files.find((file) => isNumbered(file) && hasExtension(file, ".sql") && hasMarker(file));
}
