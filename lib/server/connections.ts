import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requireAdmin } from "@/lib/auth/permissions";
import { disconnect, type PoolUsage, poolUsage } from "@/lib/targets/pools";

/** Of the process that is asked. */
export function listConnections({ actor }: Context): PoolUsage[] {
  requireAdmin(actor, "see the connections");
  return poolUsage().sort((left, right) => left.label.localeCompare(right.label));
}

/** Of one pool, or of all. Those that are in use are closed as they come back. */
export async function closeConnections(context: Context, key?: string): Promise<void> {
  const label = listConnections(context).find((usage) => usage.key === key)?.label;
  await disconnect(key);
  const summary = `closed the connections to ${key ? (label ?? "a database") : "all databases"}`;
  await context.store.db.transaction((tx) =>
    recordAudit(tx, context.actor, { action: "connections.closed", summary }),
  );
}
