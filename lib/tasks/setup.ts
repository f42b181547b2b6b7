import { existsSync } from "node:fs";
import type { Context } from "@/lib/auth/context";
import { occupantsOf, prepareLoad, type ReadyLoad, runLoad } from "@/lib/compare/load-schema";
import type { Project, Target } from "@/lib/config/project";
import { SignalboxError, toProblem } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import { makePlan } from "@/lib/plans/make-plan";
import type { FileRequest } from "@/lib/plans/plan";
import { startRun } from "@/lib/runs/start-run";
import { showPath } from "@/lib/sources/folder";
import { readSeedsFile } from "@/lib/sources/seeds/seeds-file";
import { createDatabase, databaseExists, dropDatabase } from "@/lib/targets/database";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { create } from "./create";
import { requireLeaveToDestroy, requireUnprotected } from "./safeguards";
import { recordDeed, type Task, type TaskInput } from "./task";

/** A database for tests is built anew each time, and has no seeds. Any other that is in use is left as it is. */
export const setup: Task = (context, input) => build(context, input, isForTests(input.target));

export const reset: Task = (context, input) => build(context, input, true);

export function isForTests({ environment }: Target): boolean {
  return /^test/i.test(environment);
}

async function build(context: Context, input: TaskInput, replaces: boolean): Promise<string[]> {
  const { project } = context;
  const { target } = input;
  requireUnprotected(project, target);
  const done = (await databaseExists(target)) ? [] : await create(context, input);
  const isInUse = await holdsAnything(target);
  if (isInUse && !replaces)
    return [`${target.name} is set up already. \`apply\` migrates it, and \`reset\` builds it anew.`];

  // Before the drop, so that a broken file costs nothing.
  const load = await readSchema(project, target);
  const hasSeeds =
    !isForTests(target) && target.database.seedsFile && readSeedsFile(project.root, target.database);
  if (isInUse) await requireLeaveToDestroy(project, input, "drops and rebuilds");
  try {
    if (isInUse) done.push(...(await replaceDatabase(context, input)));
    if (load) done.push(...(await loadInto(context, target, load)));
    const hasMigrations = target.database.migrationFolders.length > 0;
    if (hasMigrations) done.push(...(await apply(context, input, { origin: "migrations", rows: "code" })));
    if (hasSeeds) done.push(...(await apply(context, input, { origin: "seeds" })));
  } catch (error) {
    throw done.length > 0 ? afterChanges(error, done) : error;
  }
  return [...done, `${target.name} is set up.`];
}

async function holdsAnything(target: Target): Promise<boolean> {
  const snapshot = await poolOf(target).look((session) => dialectOf(target).schema.introspect(session));
  return occupantsOf(snapshot).length > 0;
}

/** With no schema file yet, the migrations build it all. */
async function readSchema(project: Project, target: Target): Promise<ReadyLoad | undefined> {
  const path = target.database.schemaFile;
  if (!path || !existsSync(path)) return undefined;
  return prepareLoad(project, target, { path, shownAs: showPath(project.root, path) });
}

async function replaceDatabase(context: Context, { target }: TaskInput): Promise<string[]> {
  await dropDatabase(target);
  await recordDeed(context, target, "dropped");
  await createDatabase(target).catch((error: unknown) => {
    throw afterChanges(error, ["Dropped the database."]);
  });
  await recordDeed(context, target, "created");
  return [`Dropped and created the database ${target.address.database}.`];
}

async function loadInto(context: Context, target: Target, load: ReadyLoad): Promise<string[]> {
  await runLoad(context.project, target, load);
  await recordDeed(context, target, "loaded");
  return [`Loaded ${load.shownAs}.`, ...load.caveats];
}

/** Every hazard is accepted: the database holds nothing but what this task has put there. */
async function apply(
  context: Context,
  { target, report }: TaskInput,
  request: FileRequest,
): Promise<string[]> {
  const stored = await makePlan(context, {
    target: target.name,
    request,
    afresh: "unless-protected",
    report,
  });
  if (!stored) return [];
  const { id, ended } = await startRun(context, { stored, accepted: ["all"], report });
  const problem = await ended;
  if (problem) throw new SignalboxError(problem);
  const { steps } = stored.plan.forward;
  return [
    `${request.origin === "seeds" ? "Seeded it" : `Applied ${countOf(steps.length, "migration")}`} (run ${id}).`,
  ];
}

/** A refusal would say that nothing was changed. */
function afterChanges(error: unknown, done: readonly string[]): Error {
  const problem = toProblem(error);
  const cause = problem.message.replace(/ ?Nothing was \w+(?: on \S+)?\.(?=\s|$)/, "");
  return new SignalboxError({
    ...problem,
    kind: "failed",
    message: `${cause}\nBefore that: ${done.join(" ")}`,
  });
}
