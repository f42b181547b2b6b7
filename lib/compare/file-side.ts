import type { Project } from "@/lib/config/project";
import type { Dialect, Likeness } from "@/lib/dialects/dialect";
import type { FileStatement } from "@/lib/dialects/schema-file";
import { describeVersion, printsAlike } from "@/lib/dialects/server-version";
import { buildSchema } from "@/lib/rehearsal/copy";
import { withScratchDatabase } from "@/lib/rehearsal/scratch-database";
import type { Omissions } from "@/lib/schema/snapshot";
import { type NamedSchemaFile, runFile } from "./schema-file";
import type { Side } from "./side";

export interface FileSideRequest {
  readonly dialect: Dialect;
  readonly file: NamedSchemaFile;
  readonly omissions: Omissions;
  /** The live schema that it will be compared with. The file is read as if it were run beside that one. */
  readonly beside?: Side;
}

/** Only a server knows what SQL means, so the file is run on scratch and the catalog is read. */
export function readFileSide(project: Project, request: FileSideRequest): Promise<Side> {
  const { dialect, file, omissions, beside } = request;
  const like = beside?.likeness;
  const roles = [...new Set([...(like?.roles ?? []), ...file.roles])];

  return withScratchDatabase({ project, dialect, like, roles, name: file.databases[0] }, async ({ pool }) => {
    const own = await pool.look(dialect.scratch.readLikeness);
    if (beside) await buildSchema(dialect, pool, dialect.schema.empty(beside.snapshot));
    await pool.pin(async (session) => {
      const extensionSchema = beside?.extensionSchema;
      for (const sql of extensionSchema ? hostSetup(dialect, file, extensionSchema) : [])
        await session.execute(sql);
      await runFile(session, runOnScratch(request, own));
    });
    const snapshot = await pool.look((session) => dialect.schema.introspect(session, omissions));
    return { label: file.shownAs, snapshot, likeness: own };
  });
}

/** A file from that host may use its schema without making it, or may make it itself. */
function hostSetup({ extensions }: Dialect, { statements }: NamedSchemaFile, schema: string): string[] {
  const makesIt = statements.some(
    ({ sql }) => /^CREATE SCHEMA\b/i.test(sql) && sql.split(/[\s"]+/).includes(schema),
  );
  return makesIt ? [] : extensions.createSchema(schema);
}

function runOnScratch({ dialect, file, omissions }: FileSideRequest, scratch: Likeness) {
  const { shownAs, statements, dumpedFrom } = file;
  // A hand-written file may build tables from its own rows. A dump never does, and its rows may be many.
  const needed = statements.filter(({ role }) => !(role === "rows" && dumpedFrom));
  // A statement that only sets an owner stays, since grants are read in relation to the owner.
  const withoutDefiner = (each: FileStatement) => ({
    ...each,
    sql: dialect.schemaFile.withoutOwner(each.sql) ?? each.sql,
  });
  const isUnlike = dumpedFrom && !printsAlike(dumpedFrom, scratch.server);
  const wanted = isUnlike
    ? `runs ${describeVersion(dumpedFrom)}`
    : "has the version and the extensions that it needs";
  const aboutOwners = omissions.owners ? "" : " If an owner or a definer is the cause, leave those out.";
  return {
    dialect,
    shownAs,
    statements: omissions.owners ? needed.map(withoutDefiner) : needed,
    where: `on a scratch ${describeVersion(scratch.server)}`,
    nextStep: `Correct the file, or set scratch.${dialect.name} in signalbox.yml to a server that ${wanted}.${aboutOwners}`,
  };
}
