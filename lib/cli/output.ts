import type { Progress, ReportProgress } from "@/lib/core/progress";
import { oneLine } from "@/lib/core/words";
import type { NotCompared } from "@/lib/schema/snapshot";
import { colouredFor } from "./colour";

const CLEAR_LINE = "\r\u001b[K";

/** A name from a database or a file could otherwise move the cursor or recolour the terminal. */
function harmless(text: string): string {
  return text.split("\n").map(oneLine).join("\n");
}

function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

/** A result, for people. */
export function print(text: string): void {
  printExactly(`${colouredFor(process.stdout, harmless(text))}\n`);
}

/** A result whose bytes matter, such as SQL. */
export function printExactly(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

export function printJson(value: unknown): void {
  printExactly(`${JSON.stringify(value, null, 2)}\n`);
}

/** A warning or an error. */
export function tell(text: string): void {
  clearProgress();
  process.stderr.write(`${colouredFor(process.stderr, harmless(text))}\n`);
}

/** What a comparison does not cover. */
export function tellLimits({
  notes,
  notCompared,
}: {
  notes: readonly string[];
  notCompared: readonly NotCompared[];
}): void {
  for (const note of notes) tell(`Note: ${note}`);
  for (const { kind, name, reason } of notCompared) tell(`Not compared: ${kind} ${name} (${reason})`);
}

/** One changing line on a terminal, and one line for each stage in a log. */
export function progressPrinter(): ReportProgress {
  let lastStage = "";
  return (progress) => {
    if (process.stderr.isTTY)
      process.stderr.write(CLEAR_LINE + describe(progress).slice(0, process.stderr.columns - 1));
    else if (progress.stage !== lastStage) tell(`${progress.stage}…`);
    lastStage = progress.stage;
  };
}

function describe({ stage, detail = "", done, total }: Progress): string {
  return oneLine(done === undefined ? `${stage}…` : `${stage} ${done + 1}/${total} ${detail}`);
}

export function columns(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0);
  const widths = (rows[0] ?? []).map((_, column) => widthOf(column));
  const line = (row: readonly string[]) =>
    row.map((cell, column) => oneLine(cell).padEnd(widths[column] ?? 0));
  return rows.map((row) => line(row).join("  ").trimEnd()).join("\n");
}
