import type { Fleet } from "@/lib/config/project";
import { isOfSchemas, tenantAt } from "@/lib/config/tenants";
import { inParallel } from "@/lib/core/in-parallel";
import { dialectOf, poolOf } from "./pools";
import { askForTenants } from "./tenant-query";

const AT_ONCE = 8;

export async function listTenants(fleet: Fleet): Promise<string[]> {
  const { tenants } = fleet;
  if ("names" in tenants) return tenants.names.toSorted();
  if ("query" in tenants) return (await askForTenants(poolOf(tenants.on), tenants)).toSorted();

  const { databases } = dialectOf(fleet);
  const kind = isOfSchemas(fleet) ? "schemas" : "databases";
  const address = kind === "schemas" ? fleet.address : { ...fleet.address, database: databases.lobby };
  const server = poolOf({ ...fleet, address, afterConnect: [], searchPath: undefined });
  const places = await server.look((session) => databases.list(session, kind));
  return places.flatMap((place) => tenantAt(fleet, place) ?? []).sort();
}

export async function forEachTenant<Result>(
  fleet: Fleet,
  work: (tenant: string) => Promise<Result>,
): Promise<Result[]> {
  return inParallel(await listTenants(fleet), AT_ONCE, work);
}
