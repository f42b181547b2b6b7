import { EVERYWHERE } from "@/lib/auth/rights";
import { listOf } from "@/lib/core/words";
import type { Grant } from "@/lib/store/account-tables";

export function distinctGrants(grants: readonly Grant[]): Grant[] {
  const byKey = new Map(
    grants.map(({ environment, role }) => [`${environment} ${role}`, { environment, role }]),
  );
  return [...byKey.values()];
}

export function describeEnvironment(environment: string): string {
  return environment === EVERYWHERE ? "all environments" : environment;
}

export function describeGrant({ role, environment }: Grant): string {
  return `${role} in ${describeEnvironment(environment)}`;
}

export function describeGrants(grants: readonly Grant[]): string {
  return listOf(grants.map(describeGrant), Number.POSITIVE_INFINITY) || "someone with no role";
}
