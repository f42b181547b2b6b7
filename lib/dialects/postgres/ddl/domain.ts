import type { Domain } from "./objects";
import { clauses, dropStatement, type Writer } from "./writer";

export const domain: Writer<Domain> = {
  describe: (object) => createDomain(object, object.default),

  create(object, _transition, inline) {
    const initial = inline.find((part) => part.form === "default");
    return [createDomain(object, initial?.sql)];
  },

  drop: (object) => [dropStatement(object)],
  canAlter: (from, to) => from.type === to.type && from.collation === to.collation,

  alter(from, to) {
    if (from.notNull === to.notNull) return [];
    return [`ALTER DOMAIN ${to.sqlName} ${to.notNull ? "SET" : "DROP"} NOT NULL`];
  },
};

function createDomain({ sqlName, type, collation, notNull }: Domain, initial: string | undefined): string {
  return clauses(
    `CREATE DOMAIN ${sqlName} AS ${type}`,
    collation && `COLLATE ${collation}`,
    initial && `DEFAULT ${initial}`,
    notNull && "NOT NULL",
  );
}
