import { browseSchema } from "@/lib/compare/browse-schema";
import { describeServer } from "@/lib/config/address";
import type { Fleet, Target } from "@/lib/config/project";
import { tenantOf, tenantTargetName } from "@/lib/config/tenants";
import { outcomeOf } from "@/lib/core/errors";
import { processWide } from "@/lib/core/process-wide";
import { listTenants } from "@/lib/targets/tenants";

export interface KnownTable {
  readonly id: string;
  readonly name: string;
  readonly target: string;
}

/** What only a target's server can tell. */
export interface Places {
  readonly tables: readonly KnownTable[];
  /** Of a fleet, each by the name of its target. */
  readonly tenants: readonly string[];
}

export interface Reading {
  readonly state: "reading" | "read" | "failed";
  /** While it is being read again, those of the last time. */
  readonly places?: Places;
  readonly since: number;
}

const FRESH_MS = 60_000;

const readings = processWide("known places", () => new Map<string, Reading>());
const lastOnServer = processWide("place readers", () => new Map<string, Promise<void>>());

/** What is known of a target now. It never waits for the server: what is missing or old is read for a later call. */
export function knownPlaces(target: Target | Fleet): Reading {
  const last = readings.get(target.name);
  if (last && (last.state === "reading" || Date.now() - last.since < FRESH_MS)) return last;

  const reading: Reading = { state: "reading", places: last?.places, since: Date.now() };
  readings.set(target.name, reading);
  inTurn(describeServer(target.address), async () => {
    const { value: places } = await outcomeOf(() => readPlaces(target));
    readings.set(target.name, { state: places ? "read" : "failed", places, since: Date.now() });
  });
  return reading;
}

/** One read at a time on each server, so that a search floods none, and a dead one holds up no other. */
function inTurn(server: string, read: () => Promise<void>): void {
  const before = lastOnServer.get(server) ?? Promise.resolve();
  lastOnServer.set(server, before.then(read));
}

async function readPlaces(target: Target | Fleet): Promise<Places> {
  if (!("tenants" in target)) return { tables: await readTables(target), tenants: [] };
  const tenants = await listTenants(target);
  // Tenants are meant to be alike, so the first stands for all.
  const [first] = tenants;
  return {
    tables: first === undefined ? [] : await readTables(tenantOf(target, first)),
    tenants: tenants.map((tenant) => tenantTargetName(target, tenant)),
  };
}

async function readTables(target: Target): Promise<KnownTable[]> {
  const { entries } = await browseSchema(target);
  return entries.filter(({ table }) => table).map(({ id, name }) => ({ id, name, target: target.name }));
}
