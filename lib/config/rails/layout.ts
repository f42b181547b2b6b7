import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Entry } from "./entries";
import { type RailsFile, textIn } from "./rails-file";

/** Where Rails keeps a database's files. */
export interface Layout {
  readonly migrationFolders: readonly string[];
  readonly schemaFile?: string;
  readonly seedsFile?: string;
}

export const LAYOUT_KEYS = ["migrations_paths", "schema_dump", "schema_format"];

export function layoutOf(file: RailsFile, entry: Entry): Layout {
  const { app, sideName } = file;
  const folder = join(app, sideName ? `db_${sideName}` : "db");
  const paths = [entry.settings.migrations_paths ?? join(folder, "migrate")].flat();
  const prefix = entry.isMain ? "" : `${entry.name}_`;
  const seeds = ["rb", "sql", "yml"].map((extension) => join(folder, `${prefix}seeds.${extension}`));
  return {
    migrationFolders: paths.map((path) => resolve(app, String(path))),
    schemaFile: schemaFileOf(file, entry, join(folder, prefix || "/")),
    seedsFile: seeds.find((path) => existsSync(path)),
  };
}

/** `stem` is the path up to `schema.rb`. */
function schemaFileOf({ app }: RailsFile, { settings }: Entry, stem: string): string | undefined {
  if (settings.schema_dump === false || settings.schema_dump === null) return undefined;
  const named = textIn(settings, "schema_dump");
  if (named) return resolve(app, "db", named);

  const [ruby, sql] = [`${stem}schema.rb`, `${stem}structure.sql`];
  const format = textIn(settings, "schema_format")?.replace(/^:/, "") ?? formatOfApplication(app);
  return format !== "sql" && existsSync(ruby) ? ruby : sql;
}

function formatOfApplication(app: string): string | undefined {
  const path = join(app, "config", "application.rb");
  const code = existsSync(path) ? readFileSync(path, "utf8") : "";
  return /^[^#\n]*\.schema_format\s*=\s*:(\w+)/m.exec(code)?.[1];
}
