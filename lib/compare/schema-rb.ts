import type { Project, Target } from "@/lib/config/project";
import type { Dialect } from "@/lib/dialects/dialect";
import { handOver } from "@/lib/rehearsal/copy";
import { withScratchDatabase } from "@/lib/rehearsal/scratch-database";
import { readMigrationFile } from "@/lib/sources/folder";
import { loadSchemaFile } from "@/lib/sources/rails/load-schema-file";
import { railsSource } from "@/lib/sources/rails/source";
import { poolOf, setupOf } from "@/lib/targets/pools";
import { readForDump } from "./dump-schema";
import { type NamedSchemaFile, parseSchemaFile } from "./schema-file";
import { schemaScript } from "./schema-script";
import type { FilePlace } from "./side-name";

const LIMITS = "Rails leaves views, functions and triggers out of this kind of file.";

/**
 * A schema.rb as a file of SQL: Active Record builds it on scratch, and that is dumped.
 * `beside` is the target that it will be loaded into or compared with.
 */
export async function readSchemaRb(
  project: Project,
  dialect: Dialect,
  place: FilePlace,
  beside?: Target,
): Promise<NamedSchemaFile> {
  const file = readMigrationFile({ ...place });
  const owner = project.databases.find(({ schemaFile }) => schemaFile === place.path);
  const configured = project.databases.some(({ name }) => name === beside?.database.name);
  const database = (configured ? beside?.database : owner) ?? { name: "NAME", migrationFolders: [] };
  const like = beside && (await poolOf(beside).look(dialect.scratch.readLikeness));

  const statements = await withScratchDatabase({ project, dialect, like }, async (scratch) => {
    const unnamed = { name: "any target", environment: "", afterConnect: [], approvalsNeeded: 0 };
    // The file puts its extensions where it will. Loading or comparing moves them, as for any other file.
    const target = { ...(beside ?? unnamed), database, address: scratch.address, extensionSchema: undefined };
    await handOver(dialect, scratch.pool, target.afterConnect);
    await loadSchemaFile(target, scratch, file, setupOf(target));
    return scratch.pool.pin(async (session) => {
      for (const sql of [...setupOf(target), dialect.driver.beginReadOnly]) await session.execute(sql);
      return (await readForDump(session, target, { source: railsSource, migrations: [] })).statements;
    });
  });
  const parsed = parseSchemaFile(dialect, {
    sql: schemaScript(dialect, [], statements),
    file: place.shownAs,
  });
  return { ...parsed, isTranslated: true, statesGrants: false, caveats: [LIMITS] };
}
