import { type Problem, SignalboxError } from "@/lib/core/errors";
import { excerptOfLine } from "@/lib/core/excerpt";
import { labelOf, type Migration } from "../migration";
import type { Order } from "../source";

/** Why a migration gave no SQL. */
export interface Setback {
  readonly cause: "irreversible" | "rows" | "unrecordable" | "scratch" | "error";
  /** Completes a sentence whose subject is the migration. */
  readonly reason: string;
  readonly line?: number;
}

export function asError(order: Order, migration: Migration, setback: Setback): Error {
  const { up } = migration;
  const place = setback.line ? `${up.shownAs}:${setback.line}` : up.shownAs;
  return new SignalboxError({
    ...verdictOn(order, migration, setback),
    message: `${labelOf(migration)} ${setback.reason}\nIt is at ${place}. Nothing was changed on ${order.target.name}.`,
    excerpt: setback.line ? excerptOfLine(up.text, setback.line) : undefined,
  });
}

function verdictOn(order: Order, migration: Migration, { cause }: Setback): Omit<Problem, "message"> {
  const byRails = `${stopShort(order, migration)}run this one with Rails itself, or rewrite it as SQL in \`execute\`.`;
  const nextStep = byRails.charAt(0).toUpperCase() + byRails.slice(1);
  switch (cause) {
    case "rows":
      return { code: "depends_on_rows", kind: "refused", nextStep };
    case "scratch":
      return {
        code: "scratch_lacks",
        kind: "refused",
        nextStep: `The migration itself may be right. ${nextStep}`,
      };
    case "unrecordable":
    case "irreversible":
      return { code: "unrecordable", kind: "refused", nextStep };
    case "error":
      return { code: "migration_failed", kind: "failed", nextStep: "Correct the migration, and try again." };
  }
}

function stopShort({ migrations, direction }: Order, migration: Migration): string {
  const position = migrations.indexOf(migration);
  const previous = migrations[position - 1];
  if (!previous) return "";
  return `Go as far as the one before it, with ${direction === "up" ? `--to ${previous.version}` : `--step ${position}`}. Then `;
}
