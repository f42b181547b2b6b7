import type { Project } from "@/lib/config/project";
import { messageOf } from "@/lib/core/errors";
import { describeVersion } from "@/lib/dialects/server-version";
import { buildSchema } from "@/lib/rehearsal/copy";
import { isScratchUnavailable, withScratchDatabase } from "@/lib/rehearsal/scratch-database";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Side, Sides } from "./side";

export interface LevelSides {
  readonly from: Snapshot;
  readonly to: Snapshot;
  readonly notes: readonly string[];
}

/** Servers of different versions print one object differently, so both schemas pass through the same one. */
export async function levelSides(
  project: Project,
  { dialect, from, to, omissions }: Sides,
): Promise<LevelSides> {
  const servers = [from.snapshot.server, to.snapshot.server] as const;
  const unlike = `The servers differ, ${servers.map(describeVersion).join(" and ")}`;
  // The SQL is for the first server, so scratch is as like that one as can be.
  const reprint = ({ snapshot, likeness }: Side) =>
    withScratchDatabase({ project, dialect, like: { ...likeness, server: servers[0] } }, async ({ pool }) => {
      await buildSchema(dialect, pool, snapshot);
      return pool.look((session) => dialect.schema.introspect(session, omissions));
    });
  try {
    const level = { from: await reprint(from), to: await reprint(to) };
    return {
      ...level,
      notes: [`${unlike}, so both were compared as ${describeVersion(level.from.server)} prints them.`],
    };
  } catch (error) {
    if (!isScratchUnavailable(error)) throw error;
    const note = `${unlike}, so some changes may be only in how they print. ${messageOf(error)}`;
    return { from: from.snapshot, to: to.snapshot, notes: [note] };
  }
}
