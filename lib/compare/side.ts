import { describeServer, looksLikeUrl, parseAddress } from "@/lib/config/address";
import { findTarget } from "@/lib/config/find-target";
import type { Project, Target } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import type { Dialect, Likeness } from "@/lib/dialects/dialect";
import type { Omissions, Snapshot } from "@/lib/schema/snapshot";
import { usualHistorySchemas, usualHistoryTables } from "@/lib/sources/sources";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { scopeOf } from "@/lib/targets/survey";
import type { FilePlace } from "./side-name";

/** One of the two schemas of a comparison. */
export interface Side {
  /** Safe to show: it never holds a password. */
  readonly label: string;
  readonly snapshot: Snapshot;
  /** What a scratch database needs in order to stand in for it. */
  readonly likeness: Likeness;
  readonly extensionSchema?: string;
}

/** Two schemas as they were read. */
export interface Sides {
  readonly dialect: Dialect;
  readonly from: Side;
  readonly to: Side;
  readonly omissions: Omissions;
  readonly notes: readonly string[];
}

export type Place = Target | FilePlace;

export function isTarget(place: Place): place is Target {
  return "address" in place;
}

/** A configured target by its name, or a URL as a target with no migrations. */
export function resolveTarget(project: Project, written: string): Target {
  if (!looksLikeUrl(written)) return findTarget(project, written);
  const address = parseAddress(written);
  if (!address.database)
    throw usageError("bad_url", "The URL names no database.", "Add it after the host: …/shop");
  const name = `${describeServer(address)}/${address.database}`;
  const database = { name: address.database, migrationFolders: [] };
  return { name, database, environment: "", address, afterConnect: [], approvalsNeeded: 0 };
}

/** A tool's record of what it has done is no part of a schema. */
export function withoutHistory(omissions: Omissions, targets: readonly Target[]): Omissions {
  const databases = targets.map(({ database }) => database);
  const tables = [...(omissions.tables ?? []), ...usualHistoryTables(databases)];
  return { ...omissions, tables, emptySchemas: usualHistorySchemas(databases) };
}

export function readSide(target: Target, omissions: Omissions): Promise<Side> {
  const { schema, scratch } = dialectOf(target);
  return poolOf(target).look(async (session) => ({
    label: target.name,
    extensionSchema: target.extensionSchema,
    likeness: await scratch.readLikeness(session),
    snapshot: await schema.introspect(session, { ...omissions, ...scopeOf(target) }),
  }));
}
