import { refusal } from "@/lib/core/errors";
import { labelOf, type Migration } from "./migration";
import type { Order } from "./source";

/** For a rollback that was asked to go through a migration that cannot be undone. */
export function irreversible({ target, migrations }: Order, migration: Migration, reason: string): Error {
  const newer = migrations.indexOf(migration);
  return refusal(
    "irreversible",
    `${labelOf(migration)} ${reason}, so ${target.name} cannot be rolled back through it. Nothing was changed.`,
    newer > 0 ? `Roll back only what came after it, with --step ${newer}.` : "Undo it with a new migration.",
  );
}
