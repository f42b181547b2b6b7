import { eq } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import type { Target } from "@/lib/config/project";
import { readVariables } from "@/lib/config/variables";
import { Copier } from "@/lib/copying/copier";
import type { Plan } from "@/lib/plans/plan";
import { requireCopyAllowed } from "@/lib/plans/select-copy";
import { runs } from "@/lib/store/tables";
import type { Run } from "./run";

/** None for a plan that copies nothing. Taking a database's rows needs as much there as changing it would. */
export function copierFor(context: Context, { forward }: Plan, target: Target): Copier | undefined {
  const copies = forward.steps.flatMap(({ statements }) => statements.flatMap(({ copy }) => copy ?? []));
  const [first] = copies;
  if (!first) return undefined;
  const source = requireTarget(context, "apply", first.source);
  requireCopyAllowed(context.project, source, target);
  return new Copier(source, target, copies, readVariables(context.project.root));
}

export async function noteCopies({ store }: Context, { id }: Run, copier: Copier | undefined): Promise<void> {
  // The rows are there, whether or not this can be noted.
  if (copier)
    await store.db
      .update(runs)
      .set({ notes: copier.results })
      .where(eq(runs.id, id))
      .catch(() => {});
}
