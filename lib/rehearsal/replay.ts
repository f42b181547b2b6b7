import type { Project } from "@/lib/config/project";
import { failure } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import type { TableOutline } from "@/lib/schema/outline";
import type { Omissions, SchemaObject, Snapshot } from "@/lib/schema/snapshot";
import { historySchemaOf } from "@/lib/sources/history/read";
import { labelOf } from "@/lib/sources/migration";
import type { ScratchCopy } from "@/lib/sources/source";
import type { Step } from "@/lib/sources/step";
import { readPlannedSchema, type Survey } from "@/lib/targets/survey";
import { composeFor, orderFor, type Selection } from "./compose";
import { buildSchema, handOver } from "./copy";
import { placeOf } from "./failure-place";
import { play } from "./proof";
import { withScratchDatabase } from "./scratch-database";

export interface Replay {
  readonly survey: Survey;
  /** The statements that build a schema and its history to start from. Without them, it starts from nothing. */
  readonly start?: readonly string[];
  readonly moves: readonly Selection[];
  /** Whether to take on the role and the defaults that the history table suggests the migrations had. */
  readonly asAtFirst: boolean;
  readonly omissions: Omissions;
  readonly report: ReportProgress;
  /** Is given each move's steps, where they are SQL, and the copy as they left it. */
  afterMove?(steps: readonly Step[], copy: ScratchCopy): Promise<void>;
}

/** The schema that migrations build on a scratch database like the target's. */
export function replay(
  project: Project,
  { survey, start, moves, asAtFirst, omissions, report, afterMove }: Replay,
): Promise<Snapshot> {
  const { target, dialect, source, likeness, wholeSchema } = survey;
  report({ stage: "Starting a scratch server" });
  const request = { project, dialect, like: likeness, name: target.address.database };

  return withScratchDatabase(request, async ({ address, pool }) => {
    const historyId = historyOf(survey)?.id ?? "";
    const setting = asAtFirst ? dialect.schema.setting(wholeSchema, historyId, address.database) : undefined;
    const ground = start ? dialect.schema.empty(wholeSchema) : groundOf(survey);
    await buildSchema(dialect, pool, ground, start ?? setting?.database);
    await handOver(dialect, pool, target.afterConnect, wholeSchema);
    const settings = [...(setting?.session ?? []), ...survey.settings];
    const snapshot = () => pool.look((session) => readPlannedSchema(session, target, source));
    const copy = { address, pool, snapshot };
    for (const move of moves) {
      const steps =
        move.migrations.length > 0 ? await runOn(copy, { ...survey, settings }, move, report) : [];
      await afterMove?.(steps, copy);
    }
    return pool.look((session) => dialect.schema.introspect(session, omissions));
  });
}

function historyOf({ target, dialect, history, source, wholeSchema }: Survey): SchemaObject | undefined {
  const [name] = source.ownTables(target.database);
  const isHistory = ({ bareName, sqlName }: TableOutline) => bareName === name && sqlName === history.sqlName;
  const id = dialect.schema.outline(wholeSchema).find(isHistory)?.id;
  return wholeSchema.objects.find((object) => object.id === id);
}

/** The schemas that were there before the first migration: a new database's, the host's and the history's. */
function groundOf(survey: Survey): Snapshot {
  const { target, dialect, wholeSchema } = survey;
  const ids = [
    ...dialect.schema.empty(wholeSchema).objects.map(({ id }) => id),
    ...(historyOf(survey)?.dependsOn ?? []),
  ];
  const objects = wholeSchema.objects.filter(
    ({ id, kind, bareName }) =>
      kind === "schema" && (ids.includes(id) || bareName === target.extensionSchema),
  );
  return { ...wholeSchema, objects };
}

async function runOn(
  copy: ScratchCopy,
  ofTarget: Survey,
  move: Selection,
  report: ReportProgress,
): Promise<readonly Step[]> {
  // A source then makes its history table unless the copy has one.
  const absentSchema = historySchemaOf(ofTarget.source.history, ofTarget.target);
  const survey = {
    ...ofTarget,
    history: { ...ofTarget.history, exists: false, absentSchema, rows: [], entries: [] },
  };
  const workshop = {
    withCopy: <Result>(work: (copy: ScratchCopy) => Promise<Result>) => work(copy),
    lacksRows: async () => false,
    isCopied: () => false,
  };
  const { source } = survey;
  if (source.perform) return source.perform(orderFor(survey, move, workshop, report)).then(() => []);

  const composition = await composeFor(survey, move, workshop, report);
  const failed = await play(
    { survey, composition, copy, report },
    "Replaying the migrations",
    composition.forward,
  );
  if (!failed) return composition.forward;
  const { place } = placeOf(failed, source.language);
  throw failure(
    "migration_failed",
    `${labelOf(failed.step)} failed on scratch, at ${place}: ${failed.error.message}`,
  );
}
