import type { Address } from "@/lib/config/address";

/** The variables that lead psql and pg_dump to this server. */
export function libpqVariables({ host, port, user, password }: Address): Record<string, string> {
  return { PGHOST: host, PGPORT: String(port), PGUSER: user, PGPASSWORD: password?.reveal() ?? "" };
}
