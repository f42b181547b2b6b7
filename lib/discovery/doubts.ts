import { posix } from "node:path";
import { listOf } from "@/lib/core/words";
import { unsupportedEngine } from "./engines";
import { packageOf } from "./locate";
import { type MigrationFolder, readableFormats } from "./migration-folders";
import type { Repository } from "./repository";
import { PRISMA_8 } from "./tools/prisma";

const TESTS = /(?:^|\/)(?:tests?|testing|spec|__tests__|testdata|test-data|(?:__)?fixtures(?:__)?)\//;

const EXPECTED =
  "1_name.sql, 1_name.rb, 1_name.up.sql, V1__name.sql or 1_name/migration.sql, " +
  "or a Drizzle journal, or the markers of dbmate or goose";

export function doubtAboutPlace(path: string): string | undefined {
  return TESTS.test(path) ? "It lies among tests." : undefined;
}

/** Why a folder that no tool's settings name is not taken for a database. */
export function doubtAbout(repository: Repository, folder: MigrationFolder): string | undefined {
  const { path, files, formats } = folder;
  const tool = otherTool(repository, folder);
  if (tool) return `It is ${tool}, whose history Signalbox cannot read.`;
  const isPrisma8 =
    files.some(({ fileName }) => fileName === "migration.ts") && /(?:^|\/)migrations\/app$/.test(path);
  if (isPrisma8) return PRISMA_8;
  const isAllCode = formats.join() === "flyway" && !files.some(({ fileName }) => /\.sql$/i.test(fileName));
  if (isAllCode) return "Its migrations are all code, which Signalbox cannot run.";
  if (formats.length === 0) return `${exampleOf(folder)} fits no format. Expected: ${EXPECTED}.`;
  if (["sql", "rails"].includes(formats.join()) && !/migrat/i.test(path)) {
    return `It has numbered files, but nothing shows that they are migrations. If they are, add it with format: ${formats.join()}.`;
  }
  return undefined;
}

export function unsupportedReason(engine: string | undefined): string | undefined {
  const title = unsupportedEngine(engine);
  return title && `${title} is not supported. Signalbox works with PostgreSQL, MySQL and MariaDB.`;
}

export function ambiguityOf({ files, formats }: MigrationFolder): string | undefined {
  if (formats.length < 2) return undefined;
  const shown = formats.map((format) => {
    const evidence = files.find((file) => readableFormats([file]).includes(format));
    return evidence ? `${format} (${evidence.fileName})` : format;
  });
  return `Its files fit the formats ${listOf(shown)}, and one was expected.`;
}

/** Drizzle 1 and Prisma lay out the same files alike. That is no mixture, and the tool's settings settle it. */
export function isMixed({ files, formats }: MigrationFolder): boolean {
  return !files.some((file) => readableFormats([file]).join() === formats.join());
}

function exampleOf({ path, files }: MigrationFolder): string {
  return (files.find(({ fileName }) => /^V?\d|\.sql$/.test(fileName)) ?? files[0])?.shownAs ?? path;
}

/** Their files are named like those of a known format, but they keep another history. */
function otherTool(repository: Repository, { path, files, formats }: MigrationFolder): string | undefined {
  if (!formats.every((format) => ["sql", "golang-migrate"].includes(format))) return undefined;
  if (/(?:^|\/)supabase\/migrations$/.test(path)) return "the Supabase CLI's";
  if (repository.isFile(posix.join(packageOf(repository, path), "Cargo.toml")))
    return "a Rust tool's, such as SQLx";
  if (formats.join() !== "sql") return undefined;
  if (files.some(({ fileName }) => fileName === "atlas.sum")) return "Atlas's";
  const first = files.find(({ fileName }) => fileName.endsWith(".sql"));
  return first && /^-- \+migrate Up/m.test(repository.read(first.shownAs) ?? "")
    ? "sql-migrate's"
    : undefined;
}
