import { isProtected, type Project, type Target } from "@/lib/config/project";
import { requireNoBackDoor } from "@/lib/config/shared-database";
import type { Session } from "@/lib/connections/session";
import { takenBack } from "@/lib/connections/taken-back";
import { refusal, usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import { opensOrEnds, transactionControl } from "@/lib/dialects/reading/transaction-control";
import { inTransactions } from "@/lib/dialects/script";
import type { NotCompared, SchemaObject, Snapshot } from "@/lib/schema/snapshot";
import { readMigrationSetOrNone, usualHistoryTables } from "@/lib/sources/sources";
import { withLock } from "@/lib/targets/migration-lock";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { statementsThatBuild } from "./dump-schema";
import { readFileSide } from "./file-side";
import { readSchemaFile } from "./read-schema-file";
import { type NamedSchemaFile, requireText, runFile, type Sendable } from "./schema-file";
import { readSide } from "./side";
import type { FilePlace } from "./side-name";

interface Load {
  readonly statements: readonly Sendable[];
  /** What is in the file and will not be in the target. */
  readonly leftOut: readonly NotCompared[];
}

/** A host may have put these into a database that its customer still thinks of as empty. */
const FURNITURE = ["schema", "extension", "default privileges"];

/** A schema file that has been read and found fit for a target. */
export interface ReadyLoad extends Pick<Load, "statements"> {
  readonly shownAs: string;
  readonly isAtomic: boolean;
  /** What its user should know. */
  readonly caveats: readonly string[];
}

/** Builds a schema file's schema and history in an empty target. Returns what its user should know. */
export async function loadSchema(
  project: Project,
  target: Target,
  place: FilePlace,
): Promise<readonly string[]> {
  const load = await prepareLoad(project, target, place);
  await runLoad(project, target, load);
  return load.caveats;
}

export async function prepareLoad(project: Project, target: Target, place: FilePlace): Promise<ReadyLoad> {
  requireUnprotected(target);
  requireNoBackDoor(project, target);
  const dialect = dialectOf(target);
  const file = await readSchemaFile(project, dialect, place, target);
  requireSendable(file);
  const load = (await needsTranslation(target, file))
    ? await translate(project, target, file)
    : asWritten(dialect, file);
  const leftOut = load.leftOut.map(({ kind, name, reason }) => `Left out: ${kind} ${name} (${reason})`);
  const caveats = [...leftOut, ...file.caveats.map((caveat) => `${file.shownAs}: ${caveat}`)];
  return { ...wrap(dialect, load.statements), shownAs: file.shownAs, caveats };
}

export async function runLoad(project: Project, target: Target, load: ReadyLoad): Promise<void> {
  const { source } = readMigrationSetOrNone(project.root, target.database);
  const dialect = dialectOf(target);
  await poolOf(target).pin((session) =>
    withLock(session, target, source, async () => {
      const present = await requireEmpty(session, target);
      await runFile(session, {
        dialect,
        shownAs: load.shownAs,
        statements: load.statements.filter(({ sql }) => !makesAgain(sql, present)),
        where: `on ${target.name}`,
        nextStep: load.isAtomic
          ? "Nothing of the file stays. Remove the cause, and load it again."
          : "The statements before it may stay. Empty the database, remove the cause, and load it again.",
      });
    }),
  );
  // In a new session, since a dump changes the search path.
  await poolOf(target).pin(async (session) => source.environment?.record(session, dialect, target));
}

function requireUnprotected(target: Target): void {
  if (!isProtected(target)) return;
  throw refusal(
    "protected_target",
    `${target.name} changes only through an approved plan. Nothing was loaded.`,
    "Plan its migrations, or compare it with its schema file in the dashboard and make a plan of that.",
  );
}

function requireSendable(file: NamedSchemaFile): void {
  if (file.isCutShort || file.statements.length === 0) {
    const fault = file.isCutShort
      ? "lacks the last line of a dump, so it may have been cut short"
      : "holds no statement";
    throw usageError("invalid_sql", `${file.shownAs} ${fault}. Nothing was loaded.`, "Dump it again.");
  }
  requireText(file, () => true);
}

async function requireEmpty(session: Session, target: Target): Promise<Snapshot> {
  const { driver, schema } = dialectOf(target);
  const present = await takenBack(session, driver.beginReadOnly, () => schema.introspect(session));
  const occupants = occupantsOf(present);
  if (occupants.length === 0) return present;
  throw refusal(
    "not_empty",
    `${target.name} is not empty: it has ${listOf(occupants.map(({ name }) => name))}. Nothing was loaded.`,
    "Load into a new database. To change this one, use its migrations.",
  );
}

export function occupantsOf({ objects }: Snapshot): SchemaObject[] {
  return objects.filter(({ kind, parent }) => !parent && !FURNITURE.includes(kind));
}

/** A dump makes each of its schemas, and the host may have made one of them already. */
function makesAgain(sql: string, { objects }: Snapshot): boolean {
  return objects.some(({ kind, definition }) => kind === "schema" && definition.split(";")[0] === sql);
}

/** Whoever loads it owns it all, as with a dump of ours. */
function asWritten(dialect: Dialect, { statements, isTranslated }: NamedSchemaFile): Load {
  const ordinary = statements.flatMap(({ sql, line, input, role }) => {
    const unowned = role === "privileged" ? undefined : dialect.schemaFile.withoutOwner(sql);
    return unowned ? [{ sql: unowned, input, line: isTranslated ? undefined : line }] : [];
  });
  return { statements: ordinary, leftOut: [] };
}

async function needsTranslation(target: Target, { statements }: NamedSchemaFile): Promise<boolean> {
  const { extensionSchema } = target;
  if (!extensionSchema) return false;
  const place = await poolOf(target).look((session) =>
    dialectOf(target).extensions.placeIn(session, extensionSchema),
  );
  return statements.some(({ sql }) => place(sql) !== sql);
}

/** Each use of an extension names its schema too, and only a server can tell which names are an extension's. */
async function translate(project: Project, target: Target, file: NamedSchemaFile): Promise<Load> {
  requireNoRows(target, file);
  const omissions = { owners: true };
  const beside = await readSide(target, omissions);
  const { snapshot } = await readFileSide(project, { dialect: dialectOf(target), file, omissions, beside });
  const rows = file.statements.filter(({ role }) => role === "rows");
  return { statements: [...statementsThatBuild(target, snapshot), ...rows], leftOut: snapshot.notCompared };
}

const MAY_WRITE_ROWS =
  /^(?:COPY|INSERT|UPDATE|DELETE|MERGE|WITH|DO|CALL|SELECT)\b|^CREATE\s+TABLE\s+\S+\s+AS\b/i;

/** A translation is written from the schema alone, so it could keep no rows but the history's. */
function requireNoRows(
  { database, extensionSchema }: Target,
  { statements, shownAs }: NamedSchemaFile,
): void {
  const history = usualHistoryTables([database]);
  const isHarmless = (sql: string) =>
    /^SELECT (?:pg_catalog\.)?set_config\(/i.test(sql) ||
    history.includes(/^(?:INSERT INTO|COPY) (?:\S+\.)?"?(\w+)/i.exec(sql)?.[1] ?? "");
  const writing = statements.find(
    ({ sql, input }) => input !== "" && MAY_WRITE_ROWS.test(sql) && !isHarmless(sql),
  );
  if (!writing) return;
  throw refusal(
    "rows_in_schema_file",
    `${shownAs}:${writing.line} may write rows, which would be lost in moving the file's extensions to ${extensionSchema}. Nothing was loaded.`,
    `Load the schema alone, or make the file create its extensions in ${extensionSchema}.`,
  );
}

/** In one transaction where the server allows it, unless the file has several of its own. */
function wrap(
  dialect: Dialect,
  written: Load["statements"],
): Pick<Load, "statements"> & { isAtomic: boolean } {
  const isControl = ({ sql }: { sql: string }) => opensOrEnds(transactionControl(sql, dialect.lexerRules));
  const needsNone = ({ sql }: { sql: string }) =>
    /^(?:CREATE|REINDEX)\b/i.test(sql) && dialect.transactions.mayStopHalfway(sql);
  const isLeftAlone = written.some((statement) => isControl(statement) || needsNone(statement));
  const statements = isLeftAlone ? written : inTransactions(dialect, written);
  const [first, ...rest] = statements.map(isControl);
  return { statements, isAtomic: first === true && rest.indexOf(true) === rest.length - 1 };
}
