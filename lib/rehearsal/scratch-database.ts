import { randomBytes } from "node:crypto";
import { type Address, describeServer, isSameServer, parseAddress } from "@/lib/config/address";
import type { Project } from "@/lib/config/project";
import { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import { messageOf, refusal, toProblem, usageError } from "@/lib/core/errors";
import type { Dialect, Likeness } from "@/lib/dialects/dialect";
import type { EmbeddedServer } from "@/lib/embedded/launch";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { throwawayRecipe } from "@/lib/embedded/throwaway-recipe";
import { administer } from "@/lib/targets/administer";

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
  const lease = await (configured ? onConfiguredServer(request, configured) : onPrivateServer(request)).catch(
    (error: unknown) => {
      throw scratchUnavailable(request.dialect, `No scratch database could be made: ${messageOf(error)}`);
    },
  );
  try {
    return await work(lease);
  } finally {
    await lease.pool.close();
    await lease.release();
  }
}

function requireServerOfItsOwn({ targets }: Project, scratch: Address): void {
  const storeUrl = process.env.SIGNALBOX_STORE_URL;
  const store = storeUrl ? [{ name: "the store", address: parseAddress(storeUrl) }] : [];
  const neighbour = [...targets, ...store].find(({ address }) => isSameServer(address, scratch));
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

async function onConfiguredServer(request: ScratchRequest, server: Address): Promise<Lease> {
  const { dialect } = request;
  const name = `signalbox_scratch_${randomBytes(8).toString("hex")}`;
  const database = await createDatabase(request, server, name, false);
  const drop = (session: Session) => dialect.databases.drop(session, name, { force: true });
  return { ...database, release: () => administer(dialect, { name: "scratch", address: server }, drop) };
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
