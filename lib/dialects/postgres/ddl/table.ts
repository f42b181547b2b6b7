import { declareColumn, undoInherited } from "./column";
import { declareConstraint } from "./constraint";
import { sources } from "./inheritance";
import type { Node, Table } from "./objects";
import { isKept, type Transition } from "./transition";
import {
  block,
  clauses,
  dropStatement,
  foreignOptionsOf,
  optionChanges,
  type Writer,
  withOptions,
} from "./writer";

export const table: Writer<Table> = {
  describe(object) {
    const partitionOf = object.bound && `PARTITION OF ${object.parents.join()} ${object.bound}`;
    return createTable(object, clauses(object.ofType && `OF ${object.ofType}`, partitionOf || "(…)"));
  },

  // A partition is created on its own and then attached, which keeps the order of its columns.
  create(object, transition, inline) {
    const isDeclared = (part: Node) => {
      if (part.form !== "column" && part.form !== "constraint") return false;
      return part.local || sources(part, transition).length === 0;
    };
    const declared = inline.filter(isDeclared);
    const columns = declared.filter((part) => part.form === "column");
    const constraints = declared.filter((part) => part.form === "constraint");
    const body = block([
      ...columns.map((column) => declareColumn(column, inline)),
      ...constraints.map(declareConstraint),
    ]);
    const adjustments = inline.flatMap((part) =>
      part.form === "column" ? undoInherited(part, transition) : [],
    );
    return [clauses(createTable(object, body), foreignOptionsOf(object)), ...adjustments];
  },

  drop(object, transition) {
    const sql = dropStatement(object);
    if (losesRows(object, transition)) return [{ sql, destroys: `all rows of ${object.name}` }];
    if (!object.publications) return [sql];
    return [
      { sql, destroys: `the place of ${object.name} in publication ${object.publications.join(", ")}` },
    ];
  },

  canAlter: (from, to) => from.partitionKey === to.partitionKey && from.server === to.server,

  alter(from, to) {
    const changes = [
      from.unlogged !== to.unlogged && `SET ${to.unlogged ? "UNLOGGED" : "LOGGED"}`,
      from.accessMethod !== to.accessMethod && `SET ACCESS METHOD ${to.accessMethod ?? "heap"}`,
      ...optionChanges(from.options, to.options),
    ];
    return changes.filter(Boolean).map((change) => `ALTER TABLE ${to.sqlName} ${change}`);
  },
};

function createTable(object: Table, body: string): string {
  const { keyword, sqlName, unlogged, parents, bound, partitionKey, accessMethod, options, server } = object;
  return clauses(
    "CREATE",
    unlogged && "UNLOGGED",
    `${keyword} ${sqlName} ${body}`,
    parents.length > 0 && !bound && `INHERITS (${parents.join(", ")})`,
    partitionKey && `PARTITION BY ${partitionKey}`,
    accessMethod && `USING ${accessMethod}`,
    withOptions(options),
    server && `SERVER ${server}`,
  );
}

function losesRows(object: Table, transition: Transition): boolean {
  return !object.server && !successorOf(object, transition);
}

/** The new table that takes a dropped table's rows: the one of its name, or of its partitioned parent's. */
export function successorOf(object: Table, transition: Transition): Table | undefined {
  const { from, to } = transition;
  if (object.server || isKept(object.id, transition)) return undefined;
  const namesake = to.get(object.id);
  if (namesake?.form === "table") return namesake.server ? undefined : namesake;

  const parent = object.bound ? from.get(`table:${object.parents.join()}`) : undefined;
  return parent?.form === "table" ? successorOf(parent, transition) : undefined;
}
