import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Project } from "@/lib/config/project";
import { Cache } from "@/lib/core/cache";
import { digestOf } from "@/lib/core/hash";
import { installedPath } from "@/lib/core/installation";
import type { ReportProgress } from "@/lib/core/progress";
import type { Selection } from "@/lib/rehearsal/compose";
import { READS_SETTINGS } from "@/lib/sources/rails/text-notes";
import { poolOf } from "@/lib/targets/pools";
import type { Survey } from "@/lib/targets/survey";
import { basisOf } from "./basis";
import { type Draft, draftPlan } from "./draft-plan";
import { rowsMoved } from "./staleness";

export interface DraftInput {
  readonly survey: Survey;
  readonly selection: Selection;
  readonly afresh: boolean;
  readonly report: ReportProgress;
}

/** Not for long, since Ruby writes the time of the rehearsal into its SQL. */
const drafts = new Cache<Draft>("rehearsals", 3_600_000);

const APPLICATION_PARTS = ["app", "config", "db", "lib", "Gemfile.lock"];
const MOST_FILES = 50_000;

/** Rehearses, unless this very rehearsal was made a moment ago: by `export`, say, and now `apply` wants it. */
export async function draftOrRecall(project: Project, input: DraftInput): Promise<Draft> {
  const { survey, selection, afresh, report } = input;
  const key = keyOf(project, input);
  const recent = key && !afresh ? drafts.read(key, intact) : undefined;
  const { target } = survey;
  if (recent && !(await poolOf(target).look((session) => rowsMoved(session, target, recent.plan)))) {
    report({
      stage: "Nothing has changed since the last rehearsal, so that one is used (--fresh makes another)",
    });
    return recent;
  }
  const draft = await draftPlan(project, survey, selection, report);
  if (key && draft.plan.rehearsal.rehearsed) drafts.write(key, draft);
  return draft;
}

/** Undefined for one that is not to be kept. */
function keyOf(
  { scratch, unsetScratch, enabledRules }: Project,
  { survey, selection }: DraftInput,
): string | undefined {
  // Seeds and copied rows are data, and stay out of the cache.
  if (selection.rows === "copy" || selection.seeds) return undefined;
  // These rest on the files of the applied migrations too.
  if (selection.marks || (survey.source.lacksDowns && selection.direction === "down")) return undefined;
  const { target, source, likeness } = survey;
  // So do secrets, which code may have written into its SQL.
  if (source.runCode && selection.migrations.some(({ up }) => READS_SETTINGS.test(up.text))) return undefined;
  const surroundings = source.runCode ? quietly(() => surroundingsOfCode(survey)) : [];
  const build = statSync(installedPath("dist", "signalbox.js"), { throwIfNoEntry: false })?.mtimeMs;
  const inputs = [
    basisOf(survey, selection),
    target,
    likeness,
    survey.wholeSchema,
    scratch,
    unsetScratch,
    enabledRules,
    selection.group?.tenants,
    build,
  ];
  return surroundings && digestOf([inputs, surroundings]);
}

/** What a migration's code may read besides itself. Undefined if that is too much to look through. */
function surroundingsOfCode({ target: { database } }: Survey): unknown[] | undefined {
  const app = database.rails?.app;
  const paths = [
    ...database.migrationFolders.map((folder) => dirname(folder)),
    ...(app ? APPLICATION_PARTS.map((part) => join(app, part)) : []),
  ];
  const stamps: unknown[] = [];
  for (const path of paths) {
    if (paths.length > MOST_FILES) return undefined;
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isDirectory()) stamps.push([path, stats?.size, stats?.mtimeMs]);
    else
      paths.push(
        ...readdirSync(path).flatMap((name) => (/^\.|^node_modules$/.test(name) ? [] : join(path, name))),
      );
  }
  return [stamps, app && process.env];
}

function intact(draft: Draft): Draft | undefined {
  const { digest, ...content } = draft.plan;
  return digestOf(content) === digest ? draft : undefined;
}

/** A folder that cannot be read is no reason to refuse a plan. */
function quietly<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
