import type { Project, Target } from "@/lib/config/project";
import { comment } from "@/lib/dialects/comment";
import type { NotCompared } from "@/lib/schema/snapshot";
import { compareVersions } from "@/lib/sources/migration";
import { readMigrationSet } from "@/lib/sources/sources";
import { readHistory } from "@/lib/targets/history";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { notComparedComments, schemaScript } from "./schema-script";

export interface Dump {
  readonly sql: string;
  readonly leftOut: readonly NotCompared[];
}

/** A schema and its history rows as SQL. It names no server, owner or time, so equal schemas give equal files. */
export function dumpSchema({ root }: Project, target: Target): Promise<Dump> {
  const dialect = dialectOf(target);
  const source = readMigrationSet(root, target.database)?.source;
  return poolOf(target).look(async (session) => {
    const snapshot = await dialect.schema.introspect(session, { owners: true });
    const statements = dialect.schema.migrate(dialect.schema.empty(snapshot), snapshot);
    if (source) {
      const { sqlName, entries } = await readHistory(session, target, source);
      const inOrder = entries.toSorted((left, right) => compareVersions(left.version, right.version));
      statements.push(...source.writeHistory(dialect, sqlName, inOrder).map((sql) => ({ sql })));
    }
    const header = [
      comment(`A ${dialect.title} schema, written by \`signalbox dump\`.`),
      ...notComparedComments(snapshot.notCompared, "Left out"),
    ];
    return { sql: schemaScript(dialect, header, statements), leftOut: snapshot.notCompared };
  });
}
