import { type Problem, SignalboxError } from "@/lib/core/errors";
import { excerptOfLine } from "@/lib/core/excerpt";
import { labelOf, type Migration } from "../migration";
import type { Order } from "../source";
import type { Answer } from "./protocol";
import { appSetting, type Recorder, TIME_LIMIT } from "./recorder";

/** Why a migration gave no SQL. */
export interface Setback {
  readonly cause: "irreversible" | "unrecordable" | "scratch" | "application" | "time" | "error";
  /** Completes a sentence whose subject is the migration. */
  readonly reason: string;
  readonly line?: number;
}

type Batch = Pick<Order, "target" | "migrations" | "direction">;

const LONGEST_MESSAGE = 1000;

/** What went wrong in Ruby, if anything did. `where` completes `failed …`. */
export function setbackIn(answer: Answer, { isBundled }: Recorder, where: string): Setback | undefined {
  const { error } = answer;
  const wanted = isBundled ? wantedFromApplication(answer) : undefined;
  if (wanted) {
    const reason = `needs ${wanted.name}, which the bundled ActiveRecord does not have.`;
    return { cause: "application", reason, line: wanted.line };
  }
  if (!error) return undefined;
  if (error.name === TIME_LIMIT) return { cause: "time", reason: `${error.message}, and was stopped.` };
  const message = error.message.slice(0, LONGEST_MESSAGE);
  return { cause: "error", reason: `failed ${where} with ${error.name}: ${message}`, line: error.line };
}

function wantedFromApplication({ missed, error }: Answer): Answer["missed"] {
  if (missed || !error) return missed;
  const { message, line } = error;
  const [, constant] = /^uninitialized constant (\S+)/.exec(message) ?? [];
  const [, library] = /^cannot load such file -- (\S+)/.exec(message) ?? [];
  const [, version] = /^Unknown migration version "(.*?)"/.exec(message) ?? [];
  const name = constant ?? (library && `the library ${library}`) ?? (version && `Rails ${version}`);
  return name ? { name, line } : undefined;
}

export function asError(setting: Batch, migration: Migration, setback: Setback): Error {
  return errorAt(setting, migration, setback, verdictOn(setting, migration, setback));
}

export function errorAt(
  { target }: Batch,
  migration: Migration,
  { reason, line }: Omit<Setback, "cause">,
  verdict: Omit<Problem, "message">,
): Error {
  const { up } = migration;
  const place = line ? `${up.shownAs}:${line}` : up.shownAs;
  return new SignalboxError({
    ...verdict,
    message: `${labelOf(migration)} ${reason}\nIt is at ${place}. Nothing was changed on ${target.name}.`,
    excerpt: line ? excerptOfLine(up.text, line) : undefined,
  });
}

function verdictOn(
  setting: Batch,
  migration: Migration,
  { cause, reason }: Setback,
): Omit<Problem, "message"> {
  const { target } = setting;
  const flag = flagToStopShort(setting, migration);
  const byRails = flag
    ? `Go as far as the one before it, with ${flag}. Then run this one with Rails itself, or rewrite it as SQL in \`execute\`.`
    : "Run this one with Rails itself, or rewrite it as SQL in `execute`.";
  switch (cause) {
    case "scratch":
      return {
        code: "scratch_lacks",
        kind: "refused",
        nextStep: `The migration itself may be right. ${byRails}`,
      };
    case "unrecordable":
    case "irreversible":
      return { code: "unrecordable", kind: "refused", nextStep: byRails };
    case "application":
      return {
        code: "rails_app_needed",
        kind: "usage",
        nextStep: `To give it the application's models and gems, ${appSetting(target)}.`,
      };
    case "time": {
      const nextStep = `If it does need longer, raise databases.${target.database.name}.rails.time_limit in signalbox.yml.`;
      return { code: "time_limit", kind: "failed", nextStep };
    }
    case "error": {
      const mayNeedGem = !target.database.rails?.app && reason.includes("NoMethodError");
      const ifGem = mayNeedGem ? ` If a gem provides that method, ${appSetting(target)}.` : "";
      return { code: "migration_failed", kind: "failed", nextStep: `Correct it, and try again.${ifGem}` };
    }
  }
}

/** None for the first. */
export function flagToStopShort({ migrations, direction }: Batch, migration: Migration): string | undefined {
  const position = migrations.indexOf(migration);
  const previous = migrations[position - 1];
  return previous && (direction === "up" ? `--to ${previous.version}` : `--step ${position}`);
}
