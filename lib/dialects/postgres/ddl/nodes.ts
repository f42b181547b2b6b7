import { Graph } from "@/lib/schema/graph";
import {
  type Column,
  type Constraint,
  columnId,
  type Default,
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
  type View,
} from "./objects";
import { replaceView, stubOf } from "./view";

/**
 * The objects, and a node for each clause that has dependencies of its own. A default can then be taken
 * off while its function is made again, with no harm to its column.
 */
export function toGraph(objects: readonly PostgresObject[]): Graph<Node> {
  const graph = new Graph<Node>(objects);
  const clauses: Node[] = [];
  for (const object of objects) addClauses(object, graph, clauses);
  const circular = new Set(objects.filter((object) => isCircular(object, graph)));
  if (circular.size === 0) return graph.add(clauses);
  const nodes = objects.flatMap((object) =>
    object.form === "view" && circular.has(object) ? stubAndQuery(object, graph) : object,
  );
  return new Graph([...nodes, ...clauses]);
}

/** A view may call a function that takes or returns the view's own rows. */
function isCircular(object: PostgresObject, graph: Graph<Node>): boolean {
  if (object.kind !== "view") return false;
  const routines = graph.dependenciesOf(object).filter(({ form }) => form === "routine");
  return graph.reaches(routines, (node) => node === object);
}

function stubAndQuery(object: View, graph: Graph<Node>): Node[] {
  const leadsBack = (dependency: Node) => graph.reaches([dependency], (node) => node === object);
  const needs = graph.dependenciesOf(object).filter((dependency) => !leadsBack(dependency));
  const stub = { ...stubOf(object), dependsOn: needs.map(({ id }) => id) };
  const query = clauseOf(object, "query", replaceView(object), object.dependsOn);
  return [stub, ...statementPair(query, replaceView(stub))];
}

function addClauses(object: PostgresObject, graph: Graph<Node>, clauses: Node[]): void {
  if (object.form === "column" || object.form === "domain") {
    if (object.default) clauses.push(defaultOf(object, object.default));
  } else if (object.form === "table") {
    clauses.push(...object.parents.map((ancestor) => linkOf(object, ancestor)), ...typingOf(object));
  } else if (object.form === "sequence") {
    clauses.push(...ownershipOf(object));
  } else if ((object.form === "index" || object.form === "constraint") && object.attachedTo) {
    clauses.push(...attachmentOf(object, graph.get(object.attachedTo)));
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

function defaultOf(object: Column | Domain, sql: string): Default {
  const clause = clauseOf(object, "default", sql, object.uses ?? []);
  return Object.assign(clause, { form: "default" as const, of: object.id, sql });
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
function attachmentOf(share: Index | Constraint, whole: Node | undefined): Plain[] {
  if (!whole) return [];
  const indexOf = (node: Node) => (node.form === "constraint" ? node.index : node.sqlName);
  const attach = `ALTER INDEX ${indexOf(whole)} ATTACH PARTITION ${indexOf(share)}`;
  return statementPair(clauseOf(share, "attachment", attach, [whole.id]), "");
}
