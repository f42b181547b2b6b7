import type { Project, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { Dialect, Likeness, PlaceExtension } from "@/lib/dialects/dialect";
import type { Omissions, Snapshot } from "@/lib/schema/snapshot";
import { historySchemaOf } from "@/lib/sources/history/read";
import type { History } from "@/lib/sources/history/table";
import type { Source } from "@/lib/sources/source";
import { type MigrationSet, readMigrationSetOrNone } from "@/lib/sources/sources";
import { readHistory } from "./history";
import { dialectOf, poolOf } from "./pools";
import { type Standing, standingOf } from "./standing";

/** All that a plan needs to know of a target, read in one read-only transaction. */
export interface Survey extends MigrationSet {
  readonly target: Target;
  readonly dialect: Dialect;
  readonly history: History;
  readonly standing: Standing;
  /** As `readPlannedSchema` gives it. */
  readonly schema: Snapshot;
  /** With the tool's own tables, for making a copy. */
  readonly wholeSchema: Snapshot;
  readonly likeness: Likeness;
  readonly settings: readonly string[];
  readonly placeExtension: PlaceExtension;
}

export function surveyTarget({ root }: Project, target: Target): Promise<Survey> {
  const set = readMigrationSetOrNone(root, target.database);
  return poolOf(target).look((session) => surveyIn(session, target, set));
}

export async function surveyIn(session: Session, target: Target, set: MigrationSet): Promise<Survey> {
  const dialect = dialectOf(target);
  const { extensionSchema } = target;
  const history = await readHistory(session, target, set);
  return {
    ...set,
    target,
    dialect,
    history,
    standing: standingOf(set.migrations, history.entries),
    settings: await dialect.settings.capture(session),
    placeExtension: extensionSchema
      ? await dialect.extensions.placeIn(session, extensionSchema)
      : (sql) => sql,
    likeness: await dialect.scratch.readLikeness(session),
    schema: await readPlannedSchema(session, target, set.source),
    wholeSchema: await dialect.schema.introspect(session, { owners: true, ...scopeOf(target) }),
  };
}

/** The schema as a plan's fingerprints cover it: without the tool's own tables, or owners, which scratch lacks. */
export function readPlannedSchema(session: Session, target: Target, source: Source): Promise<Snapshot> {
  const home = historySchemaOf(source.history, target);
  return dialectOf(target).schema.introspect(session, {
    owners: true,
    tables: source.ownTables(target.database),
    emptySchemas: home ? [home] : undefined,
    ...scopeOf(target),
  });
}

/** What to leave out of a snapshot so that it is of this target alone. */
export function scopeOf({ tenant, searchPath }: Target): Omissions {
  return tenant?.schema ? { tenantPath: searchPath } : {};
}

export async function readChecksum(session: Session, { catalog }: Dialect): Promise<string> {
  const [row] = await session.query<{ checksum: string }>(`SELECT ${catalog.schemaChecksum} AS checksum`);
  return row?.checksum ?? "";
}
