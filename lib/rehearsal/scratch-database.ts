import { type Address, describeServer, isSameServer, parseAddress } from "@/lib/config/address";
import type { Project } from "@/lib/config/project";
import { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import { messageOf, refusal, toProblem, usageError } from "@/lib/core/errors";
import type { Dialect, Likeness } from "@/lib/dialects/dialect";
import { dialects } from "@/lib/dialects/dialects";
import type { EmbeddedServer } from "@/lib/embedded/launch";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { throwawayRecipe } from "@/lib/embedded/throwaway-recipe";
import { administer } from "@/lib/targets/administer";
import { scratchName, sweep } from "./sweep";

export interface ScratchRequest {
  readonly project: Project;
  readonly dialect: Dialect;
  /** The database to stand in for, if there is one. */
  readonly like?: Likeness;
  /** The roles to make stand-ins for, where they are not just those of `like`. */
  readonly roles?: readonly string[];
  /** Taken where the server is private, since a migration may name its own database. */
  readonly name?: string;
}

export interface ScratchDatabase {
  readonly address: Address;
  readonly pool: Pool;
}

interface Lease extends ScratchDatabase {
  release(): Promise<void>;
}

const UNAVAILABLE = "scratch_unavailable";

/** `reason` is a whole clause. */
export function scratchUnavailable({ name }: Dialect, reason: string): Error {
  return refusal(
    UNAVAILABLE,
    reason,
    `Set scratch.${name} in signalbox.yml to a throwaway server like the target's.`,
  );
}

export function isScratchUnavailable(error: unknown): boolean {
  return toProblem(error).code === UNAVAILABLE;
}

/** Lends an empty database that is gone afterwards. */
export async function withScratchDatabase<Result>(
  request: ScratchRequest,
  work: (database: ScratchDatabase) => Promise<Result>,
): Promise<Result> {
  const configured = request.project.scratch[request.dialect.name];
  if (configured) requireServerOfItsOwn(request.project, configured);
  const unavailable = (error: unknown) => {
    throw scratchUnavailable(request.dialect, `No scratch database could be made: ${messageOf(error)}`);
  };
  if (!configured) return useLease(await onPrivateServer(request).catch(unavailable), work);

  let isMade = false;
  const claimed = administer(request.dialect, { name: "scratch", address: configured }, async (session) => {
    const lease = await onConfiguredServer(request, configured, session);
    isMade = true;
    return useLease(lease, work);
  });
  return claimed.catch((error: unknown) => (isMade ? Promise.reject(error) : unavailable(error)));
}

export async function sweepScratchServers(project: Project): Promise<void> {
  for (const address of Object.values(project.scratch)) {
    requireServerOfItsOwn(project, address);
    const dialect = dialects[address.dialect];
    await administer(dialect, { name: "scratch", address }, (session) => sweep(session, dialect));
  }
}

async function useLease<Result>(
  lease: Lease,
  work: (database: ScratchDatabase) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(lease);
  } finally {
    await lease.pool.close();
    await lease.release();
  }
}

function requireServerOfItsOwn({ targets, fleets }: Project, scratch: Address): void {
  const storeUrl = process.env.SIGNALBOX_STORE_URL;
  const store = storeUrl ? [{ name: "the store", address: parseAddress(storeUrl) }] : [];
  const neighbour = [...targets, ...fleets, ...store].find(({ address }) => isSameServer(address, scratch));
  if (!neighbour) return;
  throw usageError(
    "scratch_not_separate",
    `scratch.${scratch.dialect} is the server of ${neighbour.name}, ${describeServer(scratch)}. A rehearsal could change roles or other databases there.`,
    "Give scratch a server of its own, or leave it out to use one on this machine.",
  );
}

/** A whole server for one copy, so that nothing a migration does, even to roles, outlives its rehearsal. */
async function onPrivateServer(request: ScratchRequest): Promise<Lease> {
  const { dialect, like, name } = request;
  const recipe = throwawayRecipe[dialect.name](like);
  if (!recipe) throw new Error(`this machine has no ${dialect.title} server to start.`);
  const server: EmbeddedServer = await startTemporaryServer(recipe);
  try {
    const isFree = name && !dialect.scratch.reservedNames.includes(name);
    const database = await createDatabase(request, server.address, isFree ? name : "scratch", true);
    return { ...database, release: server.release };
  } catch (error) {
    await server.release();
    throw error;
  }
}

/** `claimant` stays open for as long as the database is in use. */
async function onConfiguredServer(
  request: ScratchRequest,
  server: Address,
  claimant: Session,
): Promise<Lease> {
  const { dialect } = request;
  const name = scratchName();
  await sweep(claimant, dialect);
  await dialect.scratch.claim(claimant, name);
  const database = await createDatabase(request, server, name, false);
  return { ...database, release: () => dialect.databases.drop(claimant, name, { force: true }) };
}

async function createDatabase(
  { dialect, like, roles = like?.roles ?? [] }: ScratchRequest,
  server: Address,
  name: string,
  isPrivate: boolean,
): Promise<ScratchDatabase> {
  await administer(dialect, { name: "scratch", address: server }, async (session) => {
    await dialect.scratch.createStandIns(session, roles, isPrivate);
    const options = like?.databaseOptions ?? [""];
    await firstThatWorks(
      session,
      options.map((option) => `CREATE DATABASE ${dialect.quoteName(name)} ${option}`),
    );
  });
  const address = { ...server, database: name };
  return { address, pool: new Pool(dialect.driver, { name: "scratch", address }) };
}

async function firstThatWorks(session: Session, [sql = "", ...fallbacks]: readonly string[]): Promise<void> {
  try {
    await session.execute(sql);
  } catch (error) {
    if (fallbacks.length === 0) throw error;
    await firstThatWorks(session, fallbacks);
  }
}
