import { refusal } from "@/lib/core/errors";
import { isSameDatabase } from "./address";
import { isProtected, type Project, type Target } from "./project";
import { isOfSchemas, tenantAt, tenantOf } from "./tenants";

/** The other targets whose URL leads to this one's database. A DATABASE_URL that was left set is all it takes. */
export function targetsSharing({ targets, fleets }: Project, target: Target): Target[] {
  const tenants = fleets.flatMap((fleet) => {
    const tenant = tenantAt(
      fleet,
      isOfSchemas(fleet) ? (target.searchPath?.[0] ?? "") : target.address.database,
    );
    return tenant ? [tenantOf(fleet, tenant)] : [];
  });
  return [...targets, ...tenants].filter(
    ({ name, address }) => name !== target.name && isSameDatabase(address, target.address),
  );
}

/** A target with no policy must not be a way into the tables of one that has. Other schemas there are its own affair. */
export function requireNoBackDoor(project: Project, target: Target): void {
  if (isProtected(target)) return;
  const hasSameTables = ({ searchPath }: Target) => searchPath?.[0] === target.searchPath?.[0];
  const guarded = targetsSharing(project, target).find((other) => isProtected(other) && hasSameTables(other));
  if (guarded) throw backDoor(target, guarded);
}

export function backDoor(target: Target, guarded: Target): Error {
  return refusal(
    "protected_target",
    `${target.name} leads to the database of ${guarded.name}, which is protected. Nothing was changed.`,
    "Check its URL, and whether DATABASE_URL is set without RAILS_ENV.",
  );
}
