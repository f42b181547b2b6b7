import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { Dialect, TableLocation } from "@/lib/dialects/dialect";

/** A tenant's history is in its own schema, even if a shared one further on has such a table too. */
export function locateHistory(
  { catalog }: Dialect,
  session: Session,
  { tenant }: Target,
  table: string,
): Promise<TableLocation> {
  return tenant?.schema ? catalog.locateOwn(session, table) : catalog.locate(session, table);
}
