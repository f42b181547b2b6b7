import { quoteName } from "../quote";
import { conversion } from "./conversion";
import { alterOnly, dropInherited, sources } from "./inheritance";
import type { Column, Default, Node } from "./objects";
import { identityClause } from "./sequence";
import { changesZoneOnly, zoneGuard } from "./time-zones";
import { isAdded, type Transition } from "./transition";
import { clauses, type Sql, type Writer } from "./writer";

export const column: Writer<Column> = {
  describe: (object) => declare(object, object.default && `DEFAULT ${object.default}`),

  create(object, transition, inline) {
    if (sources(object, transition).length > 0) return undoInherited(object, transition);
    return [`ALTER TABLE ${object.table} ADD COLUMN ${declareColumn(object, inline)}`];
  },

  drop(object, transition) {
    const sql = dropInherited(object, transition);
    if (!sql) return [];
    return losesValues(object, transition) ? [{ sql, destroys: `all values of ${object.name}` }] : [sql];
  },

  canAlter(from, to) {
    if (!to.generated) return from.generated?.stored !== false;
    const isSame = from.generated?.sql === to.generated.sql && from.generated.stored === to.generated.stored;
    return isSame && from.type === to.type;
  },

  release(from, to, transition) {
    const isFreed = from.generated && !to.generated && sources(to, transition).length === 0;
    return isFreed ? [`${alterColumn(from)} DROP EXPRESSION`] : [];
  },

  alter: (from, to, transition) => [
    ...retype(from, to, transition),
    ...changeNullability(from, to, transition),
  ],
};

export const columnDefault: Writer<Default> = {
  describe: ({ sql }) => sql,
  create: (object, transition) => [`${alterHolder(object, transition)} SET DEFAULT ${object.sql}`],
  drop: (object, transition) => [`${alterHolder(object, transition)} DROP DEFAULT`],
  canAlter: () => true,
  alter: (_from, to, transition) => columnDefault.create(to, transition, []),
};

function isRemote({ parent }: Column, { from }: Transition): boolean {
  return from.get(parent)?.kind === "foreign table";
}

/** A generated column's values count only if a plain column takes its place, and so starts out empty. */
function losesValues(object: Column, transition: Transition): boolean {
  const successor = transition.to.get(object.id);
  if (object.generated) return successor?.form === "column" && !successor.generated;
  return !isRemote(object, transition);
}

function alterHolder(object: Default, transition: Transition): string {
  const holder = transition.to.get(object.of) ?? transition.from.get(object.of);
  if (holder?.form !== "column") return `ALTER DOMAIN ${object.sqlName}`;
  return `${alterOnly(holder, transition)} ALTER COLUMN ${quoteName(holder.bareName)}`;
}

function alterColumn({ table, bareName }: Column): string {
  return `ALTER TABLE ${table} ALTER COLUMN ${quoteName(bareName)}`;
}

/** A column as CREATE TABLE and ADD COLUMN take it, with its default or identity if that is in `inline`. */
export function declareColumn(object: Column, inline: readonly Node[]): string {
  for (const part of inline) {
    if (part.form === "default" && part.of === object.id) return declare(object, `DEFAULT ${part.sql}`);
    if (part.form === "identity" && part.column === object.bareName) {
      return declare(object, identityClause(part));
    }
  }
  return declare(object, undefined);
}

function declare(object: Column, initial: string | undefined): string {
  const { bareName, generated, notNull, notNullName } = object;
  return clauses(
    quoteName(bareName),
    fullType(object),
    generated && `GENERATED ALWAYS AS (${generated.sql}) ${generated.stored ? "STORED" : "VIRTUAL"}`,
    initial,
    notNullName && `CONSTRAINT ${quoteName(notNullName)}`,
    notNull && "NOT NULL",
  );
}

export function fullType({ type, collation }: Column): string {
  return collation ? `${type} COLLATE ${collation}` : type;
}

/** A column that a parent hands down arrives with the parent's default and nullability. */
export function undoInherited(object: Column, transition: Transition): string[] {
  const parents = sources(object, transition);
  if (parents.length === 0) return [];
  const isDeclared = object.local && isAdded(object.parent, transition);
  const arrivesNotNull = parents.some(({ notNull }) => notNull) || (isDeclared && object.notNull);
  const changes = [
    !object.default && parents.some((parent) => parent.default) && "DROP DEFAULT",
    arrivesNotNull !== object.notNull && `${object.notNull ? "SET" : "DROP"} NOT NULL`,
  ];
  return changes.filter(Boolean).map((change) => `${alterColumn(object)} ${change}`);
}

function retype(from: Column, to: Column, transition: Transition): Sql[] {
  const followsParent = sources(to, transition).some(({ id }) => transition.from.has(id));
  if (!transition.retyped.has(to.id) || followsParent) return [];
  const sql = `${alterColumn(to)} TYPE ${fullType(to)}`;
  const { using, destroys } = conversion(from, to, transition);
  if (!using || isRemote(to, transition)) return [sql];
  if (changesZoneOnly(from, to)) return [zoneGuard(to, using), sql];
  return [{ sql: `${sql} USING ${using}`, ...(destroys && { destroys }) }];
}

function changeNullability(from: Column, to: Column, transition: Transition): string[] {
  const parent = sources(to, transition).find((source) => nullabilityChanges(source.id, transition));
  const isNotNull = parent ? parent.notNull : from.notNull;
  const isRenamed = isNotNull && to.notNull && from.notNullName !== to.notNullName && !parent;
  if (isNotNull === to.notNull && !isRenamed) return [];

  const drop = isNotNull ? [`${alterColumn(to)} DROP NOT NULL`] : [];
  if (!to.notNull) return drop;
  if (!to.notNullName) return [...drop, `${alterColumn(to)} SET NOT NULL`];
  const constraint = `CONSTRAINT ${quoteName(to.notNullName)} NOT NULL ${quoteName(to.bareName)}`;
  return [...drop, `ALTER TABLE ${to.table} ADD ${constraint}`];
}

/** Whether a statement sets or drops this column's NOT NULL, which the server repeats on its children. */
function nullabilityChanges(id: string, transition: Transition): boolean {
  const [from, to] = [transition.from.get(id), transition.to.get(id)];
  if (from?.form !== "column" || to?.form !== "column") return false;
  if (from.notNull !== to.notNull) return true;
  return sources(to, transition).some((source) => nullabilityChanges(source.id, transition));
}
