import { Graph } from "@/lib/schema/graph";
import {
  type Column,
  type Constraint,
  columnId,
  type Domain,
  type Index,
  type Link,
  type Node,
  type Plain,
  type PostgresObject,
  type Sequence,
  type Table,
  tableId,
  typeId,
} from "./objects";

/**
 * The objects, and a node for each clause that has dependencies of its own. A default can then be taken
 * off while its function is made again, with no harm to its column.
 */
export function toGraph(objects: readonly PostgresObject[]): Graph<Node> {
  const indexNames = new Map<string, string>();
  for (const object of objects) {
    if (object.form === "index" && object.partitioned) indexNames.set(object.id, object.sqlName);
    if (object.form === "constraint" && object.index) indexNames.set(object.id, object.index);
  }
  const nodes: Node[] = [];
  for (const object of objects) nodes.push(object, ...clausesOf(object, indexNames));
  return new Graph(nodes);
}

function clausesOf(object: PostgresObject, indexNames: ReadonlyMap<string, string>): Node[] {
  switch (object.form) {
    case "column":
    case "domain":
      return defaultOf(object);
    case "table":
      return [...object.parents.map((ancestor) => linkOf(object, ancestor)), ...typingOf(object)];
    case "sequence":
      return ownershipOf(object);
    case "index":
    case "constraint":
      return attachmentOf(object, indexNames.get(object.attachedTo ?? ""));
    default:
      return [];
  }
}

function clauseOf(object: PostgresObject, kind: string, definition: string, needs: readonly string[]) {
  const { id, name, bareName, keyword, sqlName, parent = id } = object;
  const dependsOn = [id, ...needs];
  return { id: `${kind} of ${id}`, kind, name, bareName, keyword, sqlName, parent, definition, dependsOn };
}

/** The id of the object that a node stands for, or is a clause of. */
export function objectOf(node: Node): string {
  const isClause = node.id.startsWith(`${node.kind} of `);
  return (isClause && node.dependsOn[0]) || node.id;
}

function defaultOf(object: Column | Domain): Node[] {
  if (!object.default) return [];
  const { sql, dependsOn } = object.default;
  return [{ ...clauseOf(object, "default", sql, dependsOn), form: "default", of: object.id, sql }];
}

function linkOf(object: Table, ancestor: string): Link {
  const { bound, sqlName } = object;
  const clause = clauseOf(object, "link", bound ?? "", [tableId(ancestor)]);
  return { ...clause, id: `${clause.id} to ${ancestor}`, form: "link", table: sqlName, ancestor, bound };
}

function statementPair(clause: ReturnType<typeof clauseOf>, drop: string): Plain[] {
  return [{ ...clause, form: "plain", create: clause.definition, drop }];
}

function typingOf(object: Table): Plain[] {
  const { sqlName, ofType } = object;
  if (!ofType) return [];
  const clause = clauseOf(object, "typing", `ALTER TABLE ${sqlName} OF ${ofType}`, [typeId(ofType)]);
  return statementPair(clause, `ALTER TABLE ${sqlName} NOT OF`);
}

function ownershipOf(object: Sequence): Plain[] {
  const { sqlName, ownedBy } = object;
  if (!ownedBy) return [];
  const own = (by: string) => `ALTER SEQUENCE ${sqlName} OWNED BY ${by}`;
  return statementPair(
    clauseOf(object, "sequence ownership", own(ownedBy), [columnId(ownedBy)]),
    own("NONE"),
  );
}

/** No statement undoes this one: the whole index is dropped, or the partition detached. */
function attachmentOf(object: Index | Constraint, whole: string | undefined): Plain[] {
  if (!object.attachedTo || !whole) return [];
  const share = object.form === "index" ? object.sqlName : object.index;
  const attach = `ALTER INDEX ${whole} ATTACH PARTITION ${share}`;
  return statementPair(clauseOf(object, "attachment", attach, [object.attachedTo]), "");
}
