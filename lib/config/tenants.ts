import { HAS_SCHEMAS } from "@/lib/core/dialect-name";
import { usageError } from "@/lib/core/errors";
import type { Address } from "./address";
import type { Fleet, Target } from "./project";

export const TENANT = "{tenant}";

/** Those that are the server's own, whatever the pattern. */
const RESERVED = /^(?:pg_.*|information_schema|template[01]|postgres|mysql|performance_schema|sys)$/;

/** `shop:acme@customers`. What would confuse such a name, or a path, is written as ~ and its code. */
export function tenantTargetName(
  { database, environment }: { database: { name: string }; environment: string },
  tenant: string,
): string {
  const escaped = tenant.replace(
    /[@%~/\\\p{Cc}]/gu,
    (character) => `~${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `${database.name}:${escaped}@${environment}`;
}

export function splitTenantName(name: string): { fleet: string; tenant: string } | undefined {
  const [, database, escaped, environment] = /^([^:@]+):([^@]+)@([^@]+)$/.exec(name) ?? [];
  const tenant = escaped?.replace(/~([\da-f]{2})/g, (_, code: string) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
  return tenant ? { fleet: `${database}@${environment}`, tenant } : undefined;
}

export function isOfSchemas({ address }: Pick<Target, "address">): boolean {
  return !address.database.includes(TENANT);
}

function templateOf(fleet: Fleet): string {
  return isOfSchemas(fleet) ? (fleet.searchPath?.[0] ?? "") : fleet.address.database;
}

/** The name of its database or its schema. */
export function placeOfTenant(fleet: Fleet, tenant: string): string {
  return fill(templateOf(fleet), tenant);
}

/** The tenant that a database or a schema of this name would be, going by the configuration alone. */
export function tenantAt(fleet: Fleet, place: string): string | undefined {
  const [before = "", after = ""] = templateOf(fleet).split(TENANT);
  const tenant = place.slice(before.length, place.length - after.length);
  const isShared =
    fleet.searchPath?.slice(1).includes(place) ||
    RESERVED.test(place) ||
    (place === "public" && "like" in fleet.tenants);
  if (!tenant || isShared || placeOfTenant(fleet, tenant) !== place) return undefined;
  const { tenants } = fleet;
  if ("names" in tenants) return tenants.names.includes(tenant) ? tenant : undefined;
  return "query" in tenants || expressionOf(tenants.like).test(place) ? tenant : undefined;
}

function expressionOf(like: string): RegExp {
  const wildcards: Readonly<Record<string, string>> = { "%": ".*", _: "." };
  const source = like.replace(
    /\\?./gs,
    (part) => wildcards[part] ?? part.slice(-1).replace(/[^\p{L}\p{N}]/u, "\\$&"),
  );
  return new RegExp(`^${source}$`, "s");
}

export function tenantOf(fleet: Fleet, tenant: string): Target {
  const { tenants, rollout, ...template } = fleet;
  const place = placeOfTenant(fleet, tenant);
  if (tenantAt(fleet, place) !== tenant) throw noSuchTenant(fleet.name, tenant);
  const filled = (address: Address) => ({ ...address, database: fill(address.database, tenant) });
  return {
    ...template,
    name: tenantTargetName(fleet, tenant),
    address: filled(fleet.address),
    replica: fleet.replica && filled(fleet.replica),
    searchPath: fleet.searchPath?.map((schema) => fill(schema, tenant)),
    tenant: {
      name: tenant,
      fleet: fleet.name,
      schema: isOfSchemas(fleet) ? place : undefined,
      listedBy: "query" in tenants ? tenants : undefined,
    },
  };
}

export function noSuchTenant(fleet: string, tenant: string): Error {
  return usageError(
    "unknown_target",
    `${fleet} has no tenant ${tenant}.`,
    `List them with: signalbox status ${fleet}`,
  );
}

/** Throws unless `{tenant}` stands in just one of the two places where it can. */
export function requireTemplate({ address, searchPath = [] }: Target): void {
  const inDatabase = address.database.includes(TENANT);
  const inSchema = HAS_SCHEMAS[address.dialect] && (searchPath[0]?.includes(TENANT) ?? false);
  const elsewhere = [address.host, address.user, ...searchPath.slice(1)].some((text) =>
    text.includes(TENANT),
  );
  if (inDatabase !== inSchema && !elsewhere) return;
  throw usageError(
    "config_invalid",
    `it has tenants, so ${TENANT} must stand either in its database's name, or in the first schema of its search_path.`,
  );
}

function fill(template: string, tenant: string): string {
  return template.split(TENANT).join(tenant);
}
