import { quoteName, quoteText } from "../quote";
import { type Counter, columnId, type Identity, type Sequence } from "./objects";
import type { Transition } from "./transition";
import { clauses, dropStatement, type Writer } from "./writer";

const BITS: Readonly<Record<string, bigint>> = { smallint: 15n, integer: 31n, bigint: 63n };

export const sequence: Writer<Sequence> = {
  describe: (object) => clauses(createSequence(object), object.ownedBy && `OWNED BY ${object.ownedBy}`),
  create: (object) => [createSequence(object)],

  drop(object, transition) {
    const sql = dropStatement(object);
    if (hasSuccessor(object, transition)) return [sql];
    return [{ sql, destroys: `the position of sequence ${object.name}` }];
  },

  canAlter: () => true,

  alter(from, to) {
    const retyped = from.counter.type !== to.counter.type;
    const changes = [...(retyped ? [`AS ${to.counter.type}`] : []), ...counterChanges(from, to)];
    if (changes.length === 0) return [];
    return [keepingPosition(`ALTER SEQUENCE ${to.sqlName} ${changes.join(" ")}`, from, to)];
  },
};

export const identity: Writer<Identity> = {
  describe: identityClause,
  create: (object) => [`${alterColumn(object)} ADD ${identityClause(object)}`],
  drop: (object) => [`${alterColumn(object)} DROP IDENTITY`],
  canAlter: () => true,

  alter(from, to) {
    const statements: string[] = [];
    if (from.sqlName !== to.sqlName) {
      statements.push(`ALTER SEQUENCE ${from.sqlName} RENAME TO ${quoteName(to.bareName)}`);
    }
    if (from.generation !== to.generation) {
      statements.push(`${alterColumn(to)} SET GENERATED ${to.generation}`);
    }
    const changes = counterChanges(from, to).map((change) => `SET ${change}`);
    if (changes.length > 0) statements.push(keepingPosition(clauses(alterColumn(to), ...changes), from, to));
    return statements;
  },
};

/** Its column gets another sequence, which takes over its position. */
function hasSuccessor({ ownedBy }: Sequence, { to }: Transition): boolean {
  const dependants = ownedBy ? to.dependantsOf(columnId(ownedBy)) : [];
  return dependants.some(({ kind }) => kind === "identity" || kind === "sequence ownership");
}

function alterColumn({ table, column }: Identity): string {
  return `ALTER TABLE ${table} ALTER COLUMN ${quoteName(column)}`;
}

function createSequence({ sqlName, counter }: Sequence): string {
  const type = counter.type !== "bigint" && `AS ${counter.type}`;
  return clauses(`CREATE SEQUENCE ${sqlName}`, type, ...unusualOptions(counter));
}

export function identityClause({ generation, sqlName, counter }: Identity): string {
  const options = clauses(`SEQUENCE NAME ${sqlName}`, ...unusualOptions(counter));
  return `GENERATED ${generation} AS IDENTITY (${options})`;
}

function unusualOptions({ type, start, increment, min, max, cache, cycle }: Counter): (string | false)[] {
  const limit = 2n ** (BITS[type] ?? 63n);
  const ascends = !increment.startsWith("-");
  return [
    start !== (ascends ? min : max) && `START WITH ${start}`,
    increment !== "1" && `INCREMENT BY ${increment}`,
    BigInt(min) !== (ascends ? 1n : -limit) && `MINVALUE ${min}`,
    BigInt(max) !== (ascends ? limit - 1n : -1n) && `MAXVALUE ${max}`,
    cache !== "1" && `CACHE ${cache}`,
    cycle && "CYCLE",
  ];
}

function counterChanges(
  { counter: from }: Sequence | Identity,
  { counter: to }: Sequence | Identity,
): string[] {
  // A new type moves the bounds that were at the old type's limits, so both are then stated.
  const retyped = from.type !== to.type;
  const changes = [
    from.start !== to.start && `START WITH ${to.start}`,
    from.increment !== to.increment && `INCREMENT BY ${to.increment}`,
    (retyped || from.min !== to.min) && `MINVALUE ${to.min}`,
    (retyped || from.max !== to.max) && `MAXVALUE ${to.max}`,
    from.cache !== to.cache && `CACHE ${to.cache}`,
    from.cycle !== to.cycle && (to.cycle ? "CYCLE" : "NO CYCLE"),
  ];
  return changes.filter((change) => change !== false);
}

/**
 * The server rejects bounds that exclude the sequence's position, even if it has never given a number.
 * Only such an unused sequence is restarted, and that is decided when the statement runs.
 */
function keepingPosition(alter: string, from: Sequence | Identity, to: Sequence | Identity): string {
  const { min, max } = to.counter;
  const start = BigInt(from.counter.start);
  if (start >= BigInt(min) && start <= BigInt(max)) return alter;
  const body = [
    "BEGIN",
    `  IF (SELECT is_called OR last_value <> ${start} FROM ${to.sqlName}) THEN`,
    `    ${alter};`,
    "  ELSE",
    `    ${alter} RESTART;`,
    "  END IF;",
    "END",
  ];
  return `DO ${quoteText(body.join("\n"))}`;
}
