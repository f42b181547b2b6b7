import type { MigrationOptions } from "@/lib/schema/change";
import type { Graph } from "@/lib/schema/graph";
import { orderRenames } from "@/lib/schema/rename-order";
import { cannotRename, findRenames, type RenameSuggestion } from "@/lib/schema/renames";
import { withoutQuoted } from "../introspect/syntax";
import { quoteName } from "../quote";
import { type MysqlObject, type MysqlSnapshot, partId, tableId } from "./objects";
import type { Step } from "./step";

const HAS_EXPRESSION = /[(,]\(/;

export interface Renamed {
  readonly steps: readonly Step[];
  /** The schema once the steps have run. */
  readonly objects: readonly MysqlObject[];
}

export function suggestRenames(from: MysqlSnapshot, to: MysqlSnapshot): RenameSuggestion[] {
  return findRenames(from.objects, to.objects, likeness);
}

function likeness(object: MysqlObject, graph: Graph<MysqlObject>): string | undefined {
  if (object.form === "column") return object.generated ? undefined : object.type;
  if (object.form === "sequence") return object.counter;
  if (object.kind === "index") return object.definition.replace(quoteName(object.bareName), "");
  if (object.form !== "table") return undefined;
  const columns = graph.partsOf(object.id).filter((part) => part.form === "column");
  return JSON.stringify(columns.map(({ bareName, type }) => `${bareName} ${type}`).sort());
}

/** Renames come before all else, so that the rest of the migration sees objects that already match. */
export function applyRenames(
  from: readonly MysqlObject[],
  to: readonly MysqlObject[],
  options: MigrationOptions,
): Renamed {
  const steps: Step[] = [];
  let objects = from;
  for (const [original, wanted] of orderRenames(from, to, options, setAside)) {
    // Objects keep their places, though an earlier rename may have changed this one's id.
    const present = objects[from.indexOf(original)] ?? original;
    const sql = renameSql(present, wanted, objects);
    if (sql) steps.push({ sql, object: wanted.id });
    objects = objects.map((object) => (present.parent ? afterPart : afterTable)(object, present, wanted));
  }
  return { steps, objects };
}

function setAside(object: MysqlObject, bareName: string): MysqlObject {
  return { ...object, bareName, id: object.parent ? `${object.id}.${bareName}` : tableId(bareName) };
}

function renameSql(
  present: MysqlObject,
  wanted: MysqlObject,
  objects: readonly MysqlObject[],
): string | undefined {
  const names = `${quoteName(present.bareName)} TO ${quoteName(wanted.bareName)}`;
  if (present.form === "table" || present.form === "sequence") return `RENAME TABLE ${names}`;
  // MySQL 5.7 has no RENAME COLUMN. The column keeps its old name here, and its table's ALTER changes it.
  if (present.form === "column") return undefined;
  if (present.form !== "index") {
    throw cannotRename({ from: present.name, to: wanted.name }, `the server cannot rename a ${present.kind}`);
  }
  const table = objects.find(({ id }) => id === present.parent)?.bareName ?? "";
  return `ALTER TABLE ${quoteName(table)} RENAME INDEX ${names}`;
}

function afterPart(object: MysqlObject, present: MysqlObject, wanted: MysqlObject): MysqlObject {
  const respelled = () =>
    object.definition.replace(quoteName(present.bareName), () => quoteName(wanted.bareName));
  if (object === present) {
    const { id, name, bareName } = wanted;
    return object.form === "column"
      ? { ...object, id }
      : { ...object, id, name, bareName, definition: respelled() };
  }
  if (!object.dependsOn.includes(present.id)) return object;

  const dependsOn = object.dependsOn.map((id) => (id === present.id ? wanted.id : id));
  // MySQL renames no column under an index on an expression. As it keeps the old name, it is made again.
  if (object.form !== "index" || HAS_EXPRESSION.test(withoutQuoted(object.definition)))
    return { ...object, dependsOn };
  const opening = object.definition.indexOf(" (");
  const parts = object.definition
    .slice(opening)
    .replaceAll(quoteName(present.bareName), () => quoteName(wanted.bareName));
  const columns = object.columns.map((name) => (name === present.bareName ? wanted.bareName : name));
  return { ...object, dependsOn, columns, definition: object.definition.slice(0, opening) + parts };
}

function afterTable(object: MysqlObject, present: MysqlObject, wanted: MysqlObject): MysqlObject {
  if (object === present) return { ...object, id: wanted.id, name: wanted.name, bareName: wanted.bareName };
  if (!object.dependsOn.includes(present.id)) return object;

  const [from, to] = [quoteName(present.bareName), quoteName(wanted.bareName)];
  const newId = (id: string) => (id === present.id ? wanted.id : id.replace(`:${from}.`, () => `:${to}.`));
  const ids = { id: newId(object.id), dependsOn: object.dependsOn.map(newId) };
  const moved =
    object.parent === present.id
      ? withServersName({ ...object, ...ids, parent: wanted.id }, present, wanted)
      : { ...object, ...ids };
  if (moved.form !== "foreign key" || moved.references?.table !== present.id) return moved;
  const definition = moved.definition.replace(`REFERENCES ${from}`, () => `REFERENCES ${to}`);
  return { ...moved, definition, references: { ...moved.references, table: wanted.id } };
}

/** The server renames the constraints that it named after the table. */
function withServersName(part: MysqlObject, table: MysqlObject, renamed: MysqlObject): MysqlObject {
  const marker = part.form === "foreign key" ? "_ibfk_" : "_chk_";
  const isConstraint = part.form === "foreign key" || part.kind === "check";
  if (!isConstraint || !part.bareName.startsWith(table.bareName + marker)) return part;
  const bareName = renamed.bareName + part.bareName.slice(table.bareName.length);
  const definition = part.definition.replace(quoteName(part.bareName), () => quoteName(bareName));
  return { ...part, id: partId(part.kind, renamed.bareName, bareName), bareName, definition };
}
