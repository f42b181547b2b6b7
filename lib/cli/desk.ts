import { type Command, Option } from "commander";
import type { Context } from "@/lib/auth/context";
import type { Bundle } from "@/lib/bundles/render-bundle";
import type { Problem } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import type { PlanInput } from "@/lib/plans/start-plan";
import type { Verification } from "@/lib/plans/verify";
import type { Consent } from "@/lib/runs/start-run";
import type { ReadySheet } from "@/lib/server/plan-sheet";
import { openProject } from "./options";

/** Where a command takes its plans: to the store and the targets themselves, or to a server that has them. */
export interface Desk {
  /** What it takes to work on all the tenants of this target, if it has any and that can be done here. */
  fleetOf?(target: string): Context | undefined;
  /** Undefined when there is nothing to do. */
  makePlan(input: PlanInput): Promise<ReadySheet | undefined>;
  requireClearance(planId: number, consent: Consent): Promise<void>;
  takeBundle(planId: number): Promise<Bundle>;
  run(planId: number, consent: Consent, report: ReportProgress): Promise<RunResult>;
  /** Gives the run's number. */
  schedule(planId: number, consent: Consent, at: Date): Promise<number>;
}

export interface RunResult {
  readonly id: number;
  readonly problem?: Problem;
  readonly verification?: Verification;
  readonly notes?: readonly string[];
}

export interface DeskOptions {
  readonly server?: string;
  readonly token?: string;
}

export function withDeskOptions(command: Command): Command {
  const token = new Option("--token <token>", "who you are; the variable keeps it out of the process list");
  return command
    .option("--server <url>", "go through this dashboard, with a token and no database password")
    .addOption(token.env("SIGNALBOX_TOKEN"));
}

export async function openDesk(program: Command, { server, token }: DeskOptions): Promise<Desk> {
  if (server !== undefined) return (await import("./remote-desk")).remoteDesk({ server, token });
  const { localContext, localDesk } = await import("./local-desk");
  return localDesk(await localContext(await openProject(program), token));
}
