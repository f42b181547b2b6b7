import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { isSameDatabase } from "@/lib/config/address";
import { isProtected, type Project, type Target } from "@/lib/config/project";
import { requireNoBackDoor } from "@/lib/config/shared-database";
import { designCopy } from "@/lib/copying/design-copy";
import { refusal, usageError } from "@/lib/core/errors";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Survey } from "@/lib/targets/survey";
import type { CopyRequest } from "./plan";

export async function selectCopy(
  context: Context,
  { target }: Survey,
  request: CopyRequest,
): Promise<Selection> {
  const source = requireTarget(context, "plan", request.from);
  requireCopyAllowed(context.project, source, target);
  const { statements, created, notes } = await designCopy(source, target, request);
  const step = {
    version: "",
    name: `a copy from ${source.name}`,
    file: `the copy from ${source.name}`,
    transaction: false,
  };
  const dropping = created
    .toReversed()
    .map((table) => ({ sql: `DROP TABLE ${table}`, role: "migration" as const }));
  const isAllNew = created.length === statements.filter(({ copy }) => copy).length;
  const generated = {
    forward: [{ ...step, statements }],
    reverse: isAllNew ? [{ ...step, statements: dropping }] : [],
    reverseStop: isAllNew ? undefined : { ...step, reason: "adds rows to a table that was there" },
    notes: [
      ...notes,
      `The rehearsal copied no rows. ${source.name} is only read, and what is written there after the run has begun is not copied.`,
    ],
  };
  return { direction: "up", migrations: [], generated, copiesFrom: source.name };
}

export function requireCopyAllowed(project: Project, source: Target, target: Target): void {
  requireNoBackDoor(project, source);
  if (isSameDatabase(source.address, target.address) && source.searchPath?.[0] === target.searchPath?.[0]) {
    throw usageError("bad_usage", `${source.name} and ${target.name} are the same database.`);
  }
  if (!isProtected(source) || isProtected(target) || source.copyLimit) return;
  throw refusal(
    "copy_not_allowed",
    `This would bring rows of ${source.name}, which is protected, to where nobody reviews a plan. Nothing was changed.`,
    `If its rows may leave it, set environments.${source.environment}.copy_rows in signalbox.yml.`,
  );
}
