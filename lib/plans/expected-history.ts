import type { Selection } from "@/lib/rehearsal/compose";
import { checkOf } from "@/lib/sources/history/check";
import { rowsAfter } from "@/lib/sources/history/row";
import { markChanges } from "@/lib/sources/marks";
import type { Step } from "@/lib/sources/step";
import { ledgerOf } from "@/lib/targets/history";
import type { Survey } from "@/lib/targets/survey";
import { versionsAfter, versionsIn } from "@/lib/targets/versions";
import type { Script } from "./plan";

type Expected = Pick<Script, "history" | "historyCheck">;

/** The history that a plan starts from, and the one that it leads to. */
export function expectedHistory(
  survey: Survey,
  { direction, migrations, marks }: Selection,
  steps: readonly Step[],
): Record<"before" | "after", Expected> {
  const { source, history } = survey;
  const ledger = ledgerOf(survey);
  const planned = new Set(steps.map(({ version }) => version).filter(Boolean));
  const changes = marks
    ? marks.flatMap((marked) => markChanges({ ledger, direction }, marked))
    : migrations
        .filter(({ version }) => planned.has(version))
        .map((migration) => (direction === "up" ? ledger.record(migration) : ledger.erase(migration)));
  const versions = versionsIn(history);
  return {
    before: { history: versions, historyCheck: checkOf(source.history, ledger.statements, history.rows) },
    after: {
      history: versionsAfter(versions, direction, steps),
      historyCheck: checkOf(source.history, ledger.statements, rowsAfter(history.rows, changes)),
    },
  };
}
