import type { Context } from "@/lib/auth/context";
import { findFleet } from "@/lib/config/find-target";
import { refusal } from "@/lib/core/errors";
import { type Choice, findStoppedRun, type Marking, markOutcome, resumeInput } from "@/lib/runs/resolve-run";
import { type RunProgress, watchRun } from "@/lib/runs/watch-run";
import type { Concern } from "@/lib/sources/concern";
import { readStatus } from "@/lib/targets/status";
import { confirm } from "./confirm";
import { localDesk, runHere } from "./local-desk";
import { columns, print, printJson, progressPrinter, tell } from "./output";
import { planAndRun, requireApplied } from "./plan-and-run";

export interface ResolveOptions extends Choice {
  readonly resume?: boolean;
  readonly as?: Marking;
  readonly yes?: boolean;
  readonly json?: boolean;
}

export async function resolve(context: Context, target: string, options: ResolveOptions): Promise<void> {
  if (findFleet(context.project, target))
    return (await import("./rolling-out")).resolveRollout(context, target, options);
  const stopped = await findStoppedRun(context, target);
  const failed = stopped?.isUnsettled || options.resume ? undefined : await findFailed(context, target);
  if (failed && options.as) {
    const request = { origin: "mark", only: failed.version, as: options.as } as const;
    return planAndRun(localDesk(context), target, request, options);
  }
  const nothing = failed
    ? `${failed.text}\n${failed.wayOut}`
    : `${target} has no run that is left to resolve.`;
  const say = (text: string, value: unknown) => (options.json ? printJson(value) : print(text));
  if (!options.resume && !options.as) {
    const run = stopped && (await watchRun(context, stopped.id));
    return say(run ? `${describe(run)}\n\n${waysOn(run)}` : nothing, { run: run ?? null });
  }
  if (!stopped) throw refusal("nothing_to_resolve", nothing);

  tell(describe(await watchRun(context, stopped.id)));
  if (options.as) {
    if (!options.yes) await confirm(target);
    await markOutcome(context, stopped.id, options.as);
    return say(`Marked as ${options.as}. Run ${stopped.id} is resolved.`, { resolved: stopped.id });
  }
  const input = await resumeInput(context, stopped.id, options);
  if (!options.yes) await confirm(target);
  const run = await runHere(context, { ...input, report: progressPrinter() });
  requireApplied(run);
  say(`Applied the rest of plan ${stopped.planId} on ${target} (run ${run.id}).`, {
    resolved: stopped.id,
    run: run.id,
  });
}

/** What the history itself shows as failed, as after a run of the migration's own tool. */
async function findFailed({ project }: Context, target: string): Promise<Concern | undefined> {
  const status = await readStatus(project, target);
  return "concerns" in status ? status.concerns.find(({ kind }) => kind === "failed") : undefined;
}

function describe({ id, title, status, standing, statements }: RunProgress): string {
  const rows = statements.items
    .filter(({ migration }) => migration === standing?.next?.migration)
    .map(({ position, state, opening }) => [
      `  ${position}`,
      state === "waiting" ? "not run" : state,
      opening.slice(0, 90),
    ]);
  const heading = `Run ${id} (${title}) ${status === "failed" ? "failed" : "was interrupted"}.`;
  return [heading, ...(standing?.sentences ?? []), columns(rows)].filter(Boolean).join("\n");
}

function waysOn({ target, standing }: RunProgress): string {
  if (!standing?.next) return "Try again in a moment.";
  const command = `signalbox resolve ${target}`;
  const { statement } = standing.next;
  return columns([
    ...(statement ? [[`${command} --resume`, `goes on from statement ${statement}`]] : []),
    [`${command} --from N`, "goes on from the statement that you name"],
    ...(standing.isUnsettled
      ? [
          [`${command} --as applied`, "if you have finished it by hand"],
          [`${command} --as undone`, "if you have taken it all back"],
        ]
      : []),
  ]);
}
