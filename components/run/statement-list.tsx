import { Circle } from "lucide-react";
import { describeDuration } from "@/lib/core/words";
import type { StatementProgress } from "@/lib/runs/watch-run";
import { Spinner } from "../ui/loading";
import { type Tone, ToneIcon } from "../ui/tone";

const ENDINGS: Readonly<Record<string, { tone: Tone; word: string }>> = {
  done: { tone: "good", word: "" },
  earlier: { tone: "neutral", word: "before this run" },
  failed: { tone: "danger", word: "failed" },
  undone: { tone: "warning", word: "rolled back" },
  unknown: { tone: "danger", word: "outcome unknown" },
};

export function StatementList({
  statements,
  isRunning,
}: {
  statements: readonly StatementProgress[];
  isRunning: boolean;
}) {
  return (
    <ol aria-label="Statements" className="panel divide-y divide-line overflow-hidden">
      {statements.map((statement, index) => (
        <li key={statement.number}>
          {statement.migration !== statements[index - 1]?.migration && (
            <h2 className="wrap-anywhere border-line border-b bg-subtle px-4 py-1.5 font-medium">
              {statement.migration}
            </h2>
          )}
          <div className="flex items-start gap-3 px-4 py-2">
            <StateIcon state={statement.state} />
            <span className="min-w-4 text-right text-muted text-xs/5 tabular-nums">{statement.position}</span>
            <pre className="wrap-anywhere min-w-0 flex-1 whitespace-pre-wrap font-mono text-xs/5">
              {statement.opening}
            </pre>
            <span className="whitespace-nowrap text-muted text-xs/5 tabular-nums">
              {remarkOn(statement, isRunning)}
            </span>
          </div>
        </li>
      ))}
    </ol>
  );
}

function StateIcon({ state }: Pick<StatementProgress, "state">) {
  const ending = ENDINGS[state];
  if (ending) return <ToneIcon tone={ending.tone} />;
  return state === "running" ? (
    <Spinner />
  ) : (
    <Circle aria-hidden className="mt-0.5 size-4 shrink-0 text-edge" />
  );
}

function remarkOn({ state, milliseconds }: StatementProgress, isRunning: boolean): string {
  if (state === "waiting") return isRunning ? "waiting" : "not run";
  if (state === "running") return `running for ${describeDuration(milliseconds ?? 0)}`;
  return ENDINGS[state]?.word || (milliseconds === undefined ? "" : describeDuration(milliseconds));
}
