import type { Project, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { comment } from "@/lib/dialects/comment";
import { OWN_DUMP_MARK } from "@/lib/dialects/schema-file";
import type { SchemaStatement } from "@/lib/schema/change";
import type { NotCompared, Snapshot } from "@/lib/schema/snapshot";
import { type MigrationSet, readMigrationSet } from "@/lib/sources/sources";
import { ledgerOf, readHistory } from "@/lib/targets/history";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { scopeOf } from "@/lib/targets/survey";
import { notComparedComments, schemaScript } from "./schema-script";

export interface Dump {
  readonly sql: string;
  readonly leftOut: readonly NotCompared[];
}

/** A schema and its history rows as SQL. It names no server, owner or time, so equal schemas give equal files. */
export function dumpSchema({ root }: Project, target: Target): Promise<Dump> {
  const dialect = dialectOf(target);
  const set = readMigrationSet(root, target.database);
  return poolOf(target).look(async (session) => {
    const { statements, leftOut } = await readForDump(session, target, set);
    const header = [
      comment(`A ${dialect.title} schema, ${OWN_DUMP_MARK}.`),
      ...notComparedComments(leftOut, "Left out"),
    ];
    return { sql: schemaScript(dialect, header, statements), leftOut };
  });
}

export async function readForDump(
  session: Session,
  target: Target,
  set: MigrationSet | undefined,
): Promise<Pick<Dump, "leftOut"> & { statements: SchemaStatement[] }> {
  const snapshot = await dialectOf(target).schema.introspect(session, { owners: true, ...scopeOf(target) });
  const statements = [
    ...statementsThatBuild(target, snapshot),
    ...(set && !target.isHistoryKept ? await historyRows(session, target, set) : []),
  ];
  return { statements, leftOut: [...snapshot.notCompared, ...mayBeLeftOut(statements)] };
}

/** From an empty database, with the extensions where the target's host demands them. */
export function statementsThatBuild(target: Target, snapshot: Snapshot): SchemaStatement[] {
  const { schema } = dialectOf(target);
  const empty = schema.empty(snapshot);
  const placed = schema.placeExtensions(empty, snapshot, { from: target.extensionSchema });
  return schema.migrate(empty, placed, { portable: true });
}

/** Each object once, though it may take several statements. */
function mayBeLeftOut(statements: readonly SchemaStatement[]): NotCompared[] {
  const byObject = new Map(statements.map(({ object, mayLeaveOut }) => [object, mayLeaveOut]));
  return [...byObject.values()].filter((each) => each !== undefined);
}

async function historyRows(session: Session, target: Target, set: MigrationSet): Promise<SchemaStatement[]> {
  const history = await readHistory(session, target, set);
  const ledger = ledgerOf({ ...set, target, dialect: dialectOf(target), history });
  return ledger.copy().map((sql) => ({ sql }));
}
