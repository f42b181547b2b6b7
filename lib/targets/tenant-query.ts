import type { TenantQuery } from "@/lib/config/project";
import type { Pool } from "@/lib/connections/pool";
import { failure, messageOf } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { processWide } from "@/lib/core/process-wide";
import { Recent } from "@/lib/core/recent";

const answers = processWide("tenant queries", () => new Recent<string[]>(5000));

/** The values of the query's first column. */
export function askForTenants(pool: Pool, { query, on }: TenantQuery): Promise<string[]> {
  return answers.get(digestOf([query, on.address]), async () => {
    const rows = await pool
      .look((session) => session.query<Record<string, unknown>>(query))
      .catch((error: unknown) => {
        throw failure(
          "tenants_unknown",
          `The tenants could not be asked of ${on.name}: ${messageOf(error)}`,
          "Check tenants.query.",
        );
      });
    return [...new Set(rows.map((row) => String(Object.values(row)[0] ?? "")))].filter(Boolean);
  });
}
