import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { failure, refusal } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { describeFileError } from "@/lib/core/text-file";
import { listOf } from "@/lib/core/words";
import { BUNDLE_FILES, type Bundle, TENANTS_FILE } from "./render-bundle";

/** Replaces an earlier bundle in the folder, but no file of the same name that someone wrote or edited. */
export function writeBundle(folder: string, bundle: Bundle): void {
  const staged = (name: string) => join(folder, `.${name}.new`);
  // A server's answer must not choose where a file goes.
  const files = Object.entries(bundle).filter(([name]) => [...BUNDLE_FILES, TENANTS_FILE].includes(name));
  const foreign = attempt(folder, () => foreignFiles(folder, Object.keys(bundle)));
  if (foreign.length > 0) {
    throw refusal(
      "would_overwrite",
      `${folder} holds ${listOf(foreign)}, which Signalbox did not write or which was edited since. Nothing was changed.`,
      "Move it away, or name another folder with --out.",
    );
  }
  attempt(folder, () => {
    mkdirSync(folder, { recursive: true });
    // All are written before any is put in place, so that a full disk cannot leave half of two bundles.
    try {
      for (const [name, text] of files) writeFileSync(staged(name), text);
      for (const [name] of files) renameSync(staged(name), join(folder, name));
    } finally {
      for (const [name] of files) rmSync(staged(name), { force: true });
    }
  });
}

function foreignFiles(folder: string, names: readonly string[]): string[] {
  const present = names.filter((name) => existsSync(join(folder, name)));
  const read = (name: string) => readFileSync(join(folder, name));
  const sums = present.includes("SHA256SUMS") ? read("SHA256SUMS").toString() : "";
  return present.filter((name) =>
    name === "SHA256SUMS"
      ? !sums.includes("  upgrade.sql\n")
      : !sums.includes(`${sha256(read(name))}  ${name}`),
  );
}

function attempt<Result>(folder: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const message = `The bundle cannot be written to ${folder}: ${describeFileError(error)}. Nothing was changed.`;
    throw failure("unwritable_folder", message, "Name another folder with --out.");
  }
}
