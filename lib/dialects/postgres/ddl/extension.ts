import { quoteName, quoteText } from "../quote";
import type { Extension } from "./objects";
import { clauses, dropStatement, type Writer } from "./writer";

export const extension: Writer<Extension> = {
  describe: (object) => createExtension(object, true),
  create: (object) => [createExtension(object, object.pinned)],

  drop(object) {
    const sql = dropStatement(object);
    return object.holdsRows
      ? [{ sql, destroys: `all rows in the tables of extension ${object.name}` }]
      : [sql];
  },

  canAlter: (from, to) => from.schema === to.schema || from.relocatable,

  alter(from, to) {
    const changes = [
      from.schema !== to.schema && `SET SCHEMA ${quoteName(to.schema)}`,
      from.version !== to.version && `UPDATE TO ${quoteText(to.version)}`,
    ];
    return changes.filter(Boolean).map((change) => `ALTER EXTENSION ${to.sqlName} ${change}`);
  },
};

// IF NOT EXISTS lets an ordinary owner load a schema whose extensions an administrator has installed.
function createExtension({ sqlName, schema, version }: Extension, withVersion: boolean): string {
  return clauses(
    `CREATE EXTENSION IF NOT EXISTS ${sqlName} WITH SCHEMA ${quoteName(schema)}`,
    withVersion && `VERSION ${quoteText(version)}`,
  );
}
