import type { ColumnNote, Plain } from "./objects";
import { clauses, dropStatement, foreignOptionsOf, type Writer } from "./writer";

export const plain: Writer<Plain> = {
  describe: ({ create }) => create,
  create: (object) => [clauses(object.create, foreignOptionsOf(object))],
  drop(object) {
    const sql = object.drop ?? dropStatement(object);
    return sql ? [sql] : [];
  },
  canAlter: (from, to) => from.create === to.create,
};

/** The column itself comes and goes with its view or type. */
export const columnNote: Writer<ColumnNote> = {
  describe: () => "",
  create: () => [],
  drop: () => [],
  canAlter: () => true,
};
