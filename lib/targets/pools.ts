import { revealUrl } from "@/lib/config/address";
import type { Project, Target, Tenant } from "@/lib/config/project";
import { noSuchTenant } from "@/lib/config/tenants";
import { Pool } from "@/lib/connections/pool";
import { Stock, type Usage } from "@/lib/connections/stock";
import { digestOf } from "@/lib/core/hash";
import { processWide } from "@/lib/core/process-wide";
import { releaseAtEnd } from "@/lib/core/release";
import type { Dialect } from "@/lib/dialects/dialect";
import { dialects } from "@/lib/dialects/dialects";
import { askForTenants } from "./tenant-query";

interface OpenPool {
  readonly pool: Pool;
  /** Of its connections. Pools with one key share them. */
  readonly key: string;
  /** Of all that it was opened with. */
  readonly digest: string;
}

const stock = processWide("connections", () => new Stock());
const open = processWide("pools", () => new Map<string, OpenPool>());

export function dialectOf({ address }: Pick<Target, "address">): Dialect {
  return dialects[address.dialect];
}

/** What each of a target's sessions runs first. */
export function setupOf(target: Target): string[] {
  const { afterConnect, extensionSchema } = target;
  const { settings, extensions } = dialectOf(target);
  return [
    ...afterConnect.map((sql) => sql.trim().replace(/;$/, "")),
    ...settings.variables(target),
    ...pathSettingsOf(target),
    ...(extensionSchema ? extensions.reachIn(extensionSchema) : []),
  ];
}

function pathSettingsOf(target: Target): string[] {
  const { searchPath, tenant } = target;
  const { settings } = dialectOf(target);
  return [
    ...(tenant?.schema ? settings.requireSchema(tenant.schema) : []),
    ...(searchPath ? settings.searchPath(searchPath) : []),
  ];
}

/** The part of a tenant's set-up that the others of its fleet do not share. */
export function ownSettingsOf(target: Target): string[] {
  const all = setupOf(target);
  return target.tenant?.schema ? all.slice(all.indexOf(pathSettingsOf(target)[0] ?? "")) : [];
}

/** The target's pool, which lasts until its settings change. */
export function poolOf(target: Target): Pool {
  const { name, address, tenant } = target;
  const [url, setup] = [revealUrl(address), setupOf(target)];
  const digest = digestOf([url, setup, tenant?.listedBy]);
  stock.limits = target.limits ?? stock.limits;
  const last = open.get(name);
  if (last?.digest === digest) return last.pool;

  // A search path goes with the transaction of each look, so a thousand schemas can share their connections.
  const key = digestOf([url, setupOf({ ...target, searchPath: undefined, tenant: undefined })]);
  const admit = tenant?.listedBy && (() => requireListed(tenant));
  const pool = new Pool(dialectOf(target).driver, { name, address, setup, shared: { stock, key }, admit });
  open.set(name, { pool, key, digest });
  if (last) retireIfUnused(last.key);
  releaseAtEnd(closePools);
  return pool;
}

/** Otherwise a tenant's name would be a way to any database on the server. */
async function requireListed({ name, fleet, listedBy }: Tenant): Promise<void> {
  const names = listedBy && (await askForTenants(poolOf(listedBy.on), listedBy));
  if (!names?.includes(name)) throw noSuchTenant(fleet, name);
}

/** Takes up a change to the configuration, also for the targets that nobody is looking at. */
export function adoptProject({ targets, fleets }: Project): void {
  const names = new Set([...targets, ...fleets].map(({ name }) => name));
  for (const target of targets) if (open.has(target.name)) poolOf(target);
  for (const [name, { key }] of open) {
    if (names.has(name.replace(/^.* of |:[^@]*/g, ""))) continue;
    open.delete(name);
    retireIfUnused(key);
  }
}

/** A session that is lent out is closed as it comes back, so a run in progress is not disturbed. */
function retireIfUnused(key: string): void {
  if (![...open.values()].some((each) => each.key === key)) void stock.retire(key);
}

export interface PoolUsage extends Usage {
  readonly targets: readonly string[];
}

/** Of this process. */
export function poolUsage(): PoolUsage[] {
  const pools = [...open];
  return stock.usage().map((usage) => ({
    ...usage,
    targets: pools.filter(([, { key }]) => key === usage.key).map(([name]) => name),
  }));
}

export function disconnect(key?: string): Promise<void> {
  return stock.retire(key);
}

/** For a database that is about to go. */
export async function closePoolOf({ name }: Target): Promise<void> {
  await open.get(name)?.pool.close();
}

async function closePools(): Promise<void> {
  const pools = [...open.values()];
  open.clear();
  await Promise.all(pools.map(({ pool }) => pool.close()));
  await stock.retire();
}
