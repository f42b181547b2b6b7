import { usageError } from "@/lib/core/errors";
import { type FoundFile, hasExtension, misnamed, readMigrationFile } from "../folder";
import { type Row, textIn } from "../history/row";
import type { Migration } from "../migration";
import { drizzleSnapshotIn, migrationFoldersIn, prismaLockIn } from "../scripts/migration-folders";
import { splitNames } from "../scripts/split-names";
import type { Collection, Unlisted } from "../source";
import { brokenJournal, JOURNAL, journalIn, readJournal } from "./journal";

const STAMP = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/;

interface Listed {
  readonly whole: string;
  readonly file: FoundFile;
  readonly row: Row;
}

export function evidenceIn(files: readonly FoundFile[]): FoundFile | undefined {
  const certain = journalIn(files) ?? drizzleSnapshotIn(files) ?? files.find(isOldSnapshot);
  const folders = migrationFoldersIn(files);
  const couldBe = !prismaLockIn(files) && folders.every(({ name }) => STAMP.test(name));
  return certain ?? (couldBe ? folders[0]?.file : undefined);
}

function isOldSnapshot({ inside }: FoundFile): boolean {
  return /^meta\/\d+_snapshot\.json$/.test(inside);
}

export function read(files: readonly FoundFile[]): Collection {
  const journal = journalIn(files);
  const listed = journal ? inJournal(files, journal) : inFolders(files);
  const nameOf = splitNames(listed.map(({ whole }) => whole));
  const migrations = listed.map(({ whole, file, row }): Migration => {
    return { ...nameOf(whole), up: readMigrationFile(file), row, aside: textIn(row, "created_at") };
  });
  const known = new Set(listed.map(({ file }) => file));
  const others = files.filter((file) => hasExtension(file, ".sql") && !known.has(file));
  return { migrations, unlisted: others.map(journal ? notInJournal : notInFolder) };
}

function inJournal(files: readonly FoundFile[], journal: FoundFile): Listed[] {
  const byPath = new Map(files.map((file) => [file.inside.normalize(), file]));
  const seen = new Set<string>();
  return readJournal(journal).entries.map(({ tag, when }) => {
    const file = byPath.get(`${tag}.sql`.normalize());
    if (!file) throw brokenJournal(journal.shownAs, `it lists ${tag}, but there is no ${tag}.sql`);
    if (seen.has(tag)) throw brokenJournal(journal.shownAs, `it lists ${tag} twice`);
    seen.add(tag);
    return { whole: tag, file, row: { created_at: String(when) } };
  });
}

function inFolders(files: readonly FoundFile[]): Listed[] {
  const folders = migrationFoldersIn(files).sort((left, right) => left.name.localeCompare(right.name, "en"));
  const loose = files.find((file) => hasExtension(file, ".sql"));
  if (loose && folders.length === 0) {
    throw usageError(
      "broken_journal",
      `There is no ${JOURNAL} beside ${loose.shownAs}, and Drizzle runs only what that lists.`,
      "Restore it from version control.",
    );
  }
  return folders.map(({ name, file }) => {
    const [year, month, ...rest] = (STAMP.exec(name) ?? []).slice(1).map(Number);
    if (!year || !month) throw misnamed(file, "<YYYYMMDDHHMMSS>_<name>/migration.sql");
    return { whole: name, file, row: { created_at: String(Date.UTC(year, month - 1, ...rest)), name } };
  });
}

function notInJournal({ shownAs }: FoundFile): Unlisted {
  return {
    file: shownAs,
    reason: "is not in the journal",
    wayOut:
      "If it is wanted, put its SQL into a new migration (drizzle-kit generate --custom). Then delete it.",
  };
}

function notInFolder({ shownAs }: FoundFile): Unlisted {
  return {
    file: shownAs,
    reason: "is not the migration.sql of a folder",
    wayOut: "Move it to <YYYYMMDDHHMMSS>_<name>/migration.sql, or delete it.",
  };
}
