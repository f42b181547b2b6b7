import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import { ROWS_DO_NOT_FIT } from "@/lib/dialects/rule-names";
import { checkRows, findLongTransactions } from "@/lib/hazards/check-rows";
import { describeSession } from "@/lib/hazards/describe-session";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import type { Run } from "./run";

/** Throws for what would make the run fail or go wrong. It gives the rest of what was found, as sentences. */
export async function preflight(
  session: Session,
  target: Target,
  { stored, accepted, resumption, report }: Run,
): Promise<string[]> {
  await requireFitSession(session, target);
  // The checks were put together for the schema that the plan starts from.
  const checks = resumption ? [] : stored.plan.forward.rowChecks;
  if (checks?.length) report?.({ stage: "Checking the rows" });
  const onReplica = await checkRows(target, checks);
  // Only the primary may stop a run. Those rows may have been corrected a moment ago.
  const isDoubtful = target.replica && onReplica.some(({ outcome }) => outcome === "misfits");
  const rows = isDoubtful ? await checkRows({ ...target, replica: undefined }, checks) : onReplica;
  const longTransactions = await findLongTransactions(session, target);

  const misfits = rows.filter(({ outcome }) => outcome === "misfits");
  if (misfits.length > 0 && !accepted.includes(ROWS_DO_NOT_FIT)) {
    throw refusal(
      "rows_do_not_fit",
      `${misfits.map(({ text }) => text).join("\n")}\nSo plan ${stored.id} would fail on ${target.name}. Nothing was applied.`,
      `Correct those rows first. To try all the same: --accept ${ROWS_DO_NOT_FIT}`,
    );
  }
  return [
    ...rows.filter(({ outcome }) => outcome !== "fits").map(({ text }) => text),
    ...longTransactions.map((other) => `A long transaction may hold it up: ${describeSession(other)}.`),
  ];
}

export async function requireFitSession(session: Session, target: Target): Promise<void> {
  const { activity } = dialectOf(target);
  if (await activity.isReadOnly(session)) {
    throw refusal(
      "read_only",
      `${target.name} is read-only: it may be a replica, or have been one's primary. Nothing was applied.`,
      "Give the target the address of the server that takes writes.",
    );
  }
  if (!(await activity.sharesSessions(session, (work) => poolOf(target).pin(work)))) return;
  throw refusal(
    "transaction_pooler",
    `${target.name} is reached through a pooler that gives each transaction another session. The migration lock and the plan's settings would be left with other clients. Nothing was applied.`,
    "Give the target the server's own address, or that of a pool in session mode.",
  );
}
