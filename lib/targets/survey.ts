import type { Project, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { usageError } from "@/lib/core/errors";
import type { Dialect, Likeness } from "@/lib/dialects/dialect";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { History, Source } from "@/lib/sources/source";
import { type MigrationSet, readMigrationSet } from "@/lib/sources/sources";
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
}

export function requireMigrations({ root }: Project, { database }: Target): MigrationSet {
  const set = readMigrationSet(root, database);
  if (set) return set;
  throw usageError(
    "no_migrations",
    `${database.name} has no migrations: it is only inspected.`,
    `Name their folder in signalbox.yml, as databases.${database.name}.migrations.`,
  );
}

export function surveyTarget(project: Project, target: Target): Promise<Survey> {
  const set = requireMigrations(project, target);
  const dialect = dialectOf(target);
  return poolOf(target).look(async (session) => {
    const history = await readHistory(session, target, set.source);
    return {
      ...set,
      target,
      dialect,
      history,
      standing: standingOf(set.migrations, history.entries),
      settings: await dialect.settings.capture(session),
      likeness: await dialect.scratch.readLikeness(session),
      schema: await readPlannedSchema(session, target, set.source),
      wholeSchema: await dialect.schema.introspect(session, { owners: true }),
    };
  });
}

/** The schema as a plan's fingerprints cover it: without the tool's own tables, or owners, which scratch lacks. */
export function readPlannedSchema(session: Session, target: Target, source: Source): Promise<Snapshot> {
  return dialectOf(target).schema.introspect(session, {
    owners: true,
    tables: source.ownTables(target.database),
  });
}
