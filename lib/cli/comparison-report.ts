import { diffLines } from "diff";
import type { ChangeSummary } from "@/lib/compare/change-summary";
import type { Comparison } from "@/lib/compare/compare-schemas";
import { countOf } from "@/lib/core/words";

const SIGNS = { add: "+", drop: "-", alter: "~" } as const;

export function describeComparison({ from, to, changes, statements }: Comparison): string {
  if (changes.length === 0) return `${from} and ${to} have the same schema.`;
  const losses = new Set(statements.flatMap(({ destroys }) => destroys ?? []));
  return [
    ...changes.flatMap(describeChange),
    "",
    `${countOf(changes.length, "change turns", "changes turn")} ${from} into ${to}. For the SQL, add --format sql.`,
    ...[...losses].map((loss) => `Danger: it destroys ${loss}.`),
  ].join("\n");
}

export function describeChange({ action, kind, name, before = "", after = "" }: ChangeSummary): string[] {
  const heading = `${SIGNS[action]} ${kind} ${name}`;
  if (action !== "alter") return [heading];
  // A statement that gains another behind it has not changed by its semicolon.
  const end = [before, after].some((text) => text.includes(";\n")) ? ";\n" : "\n";
  const differing = diffLines(before + end, after + end).filter(({ added, removed }) => added || removed);
  const lines = differing.flatMap(({ added, value }) =>
    value
      .trimEnd()
      .split("\n")
      .map((line) => `    ${added ? "+" : "-"} ${line.replaceAll("\t", "  ")}`),
  );
  return [heading, ...lines];
}
