import type { Session } from "@/lib/connections/session";
import { type Observed, type StartWatching, type TableLock, UNSEEN, type Work } from "../hazards/observed";
import { leadingWords, syntaxOf, type Token, tokenize } from "../lexer";
import { lexerRules } from "./lexer-rules";

const RELATIONS = `
  SELECT c.oid::int8::text AS oid, t.oid::int8::text AS "tableOid", n.nspname || '.' || t.relname AS table
  FROM pg_class c
  LEFT JOIN pg_index x ON x.indexrelid = c.oid
  JOIN pg_class t ON t.oid = coalesce(x.indrelid, c.oid) AND t.relkind IN ('r', 'p', 'm')
  JOIN pg_namespace n ON n.oid = t.relnamespace
  WHERE c.oid >= 16384`;

const LOCKS = `
  SELECT relation::int8::text AS oid, mode
  FROM pg_locks
  WHERE pid = pg_backend_pid() AND locktype = 'relation' AND relation BETWEEN 16384 AND $1
  ORDER BY relation, mode`;

// The server counts a scan even of an empty table, and gives new files to whatever it writes anew.
// An index that is not unique may lead to every row.
const STATES = `
  SELECT wanted::int8::text AS oid,
         pg_relation_filenode(wanted)::text AS file,
         (pg_stat_get_xact_numscans(wanted) + (
           SELECT coalesce(sum(pg_stat_get_xact_numscans(indexrelid)), 0)
           FROM pg_index WHERE indrelid = wanted AND NOT indisunique
         ))::int AS scans,
         ARRAY(SELECT pg_relation_filenode(indexrelid)::text FROM pg_index WHERE indrelid = wanted) AS indexes
  FROM unnest($1::oid[]) wanted`;

/** From the weakest. */
const MODES: Readonly<Record<string, TableLock["blocks"]>> = {
  ShareUpdateExclusiveLock: "nothing",
  ShareLock: "writes",
  ShareRowExclusiveLock: "writes",
  ExclusiveLock: "writes",
  AccessExclusiveLock: "reads and writes",
};

/** A query beside these would change what they do, or they touch no table. */
const LEFT_ALONE =
  /^(?:SET|RESET|BEGIN|START|COMMIT|END|ROLLBACK|ABORT|SAVEPOINT|RELEASE|PREPARE|DEALLOCATE|DISCARD)\b/;
const DDL = /^(?:CREATE|ALTER|DROP|REINDEX|CLUSTER|VACUUM|REFRESH|TRUNCATE)\b/;

const NOTHING_NEW: Observed = { took: [], work: [], held: [] };

interface State {
  readonly oid: string;
  readonly file: string | null;
  readonly scans: number;
  readonly indexes: readonly string[];
}

interface Relation {
  readonly oid: string;
  readonly tableOid: string;
  readonly table: string;
}

export const watch: StartWatching = async (session, tables) => {
  const names = new Set(tables.map(({ name }) => name));
  const relations = (await session.query<Relation>(RELATIONS)).filter(({ table }) => names.has(table));
  const lookout = new Lookout(session, relations);
  await lookout.noteAll();
  return (sql, inTransaction) => lookout.before(sql, inTransaction);
};

class Lookout {
  readonly #session: Session;
  /** The tables from before the plan and their indexes, by oid, which a rename keeps. */
  readonly #relations: ReadonlyMap<string, Relation>;
  readonly #highestOid: number;
  readonly #states = new Map<string, State>();
  /** Only these can have changed since they were last read. */
  readonly #touched = new Set<string>();
  #lastFilled?: string;

  constructor(session: Session, relations: readonly Relation[]) {
    this.#session = session;
    this.#relations = new Map(relations.map((relation) => [relation.oid, relation]));
    this.#highestOid = relations.reduce((highest, { oid }) => Math.max(highest, Number(oid)), 0);
  }

  async noteAll(): Promise<void> {
    await this.#workOn(this.#allTables());
  }

  async before(sql: string, inTransaction: boolean): Promise<() => Promise<Observed | undefined>> {
    const opening = leadingWords(sql, lexerRules);
    const filledBefore = this.#lastFilled;
    this.#lastFilled = opening.startsWith("INSERT") ? filledWithConstants(sql) : undefined;
    // A dump has thousands in a row. Each does what the first did, and watching it takes four queries.
    if (this.#lastFilled && this.#lastFilled === filledBefore) return async () => NOTHING_NEW;
    if (LEFT_ALONE.test(opening)) return UNSEEN;
    if (inTransaction) return this.#inTransaction(sql);
    if (DDL.test(opening)) return this.#byTrial(sql);
    if (!/^(?:DO|SELECT)\b/.test(opening) || /\b(?:COMMIT|ROLLBACK|CALL)\b/i.test(sql)) return UNSEEN;

    // Its locks would be gone before they could be seen. A trial would use up numbers of sequences.
    await this.#session.execute("BEGIN");
    const after = await this.#inTransaction(sql);
    return async () => after().finally(() => this.#session.execute("COMMIT"));
  }

  async #inTransaction(sql: string): Promise<() => Promise<Observed>> {
    // The counts of scans start again at times of the server's choosing, but never within a transaction.
    await this.#workOn(this.#touched);
    const earlier = await this.#locks();
    return async () => {
      const locks = await this.#locks();
      const work = withoutParents(await this.#workOn(this.#touched), sql);
      const isNew = ({ table, mode }: TableLock) =>
        !earlier.some((lock) => lock.table === table && lock.mode === mode);
      const held = work.length > 0 ? locks.filter(({ blocks }) => blocks !== "nothing") : [];
      return { took: locks.filter(isNew), work, held };
    };
  }

  /** Runs it in a transaction that is then taken back, if it will run in one. */
  async #byTrial(sql: string): Promise<() => Promise<Observed>> {
    await this.#session.execute("BEGIN");
    const after = await this.#inTransaction(sql);
    const seen = await this.#session.execute(sql).then(after, () => undefined);
    await this.#session.execute("ROLLBACK");
    return async () => seen ?? this.#byFiles(/\bCONCURRENTLY\b/i.test(sql));
  }

  /** For VACUUM FULL and the like. The locks are those that the manual gives for the work that was seen. */
  async #byFiles(isConcurrent: boolean): Promise<Observed> {
    const work = (await this.#workOn(this.#allTables())).filter(({ did }) => did !== "scanned");
    const took = work.map(({ table }) =>
      lockOf(table, isConcurrent ? "ShareUpdateExclusiveLock" : "AccessExclusiveLock"),
    );
    return { took, work, held: isConcurrent ? [] : took };
  }

  /** The strongest on each table. One on an index keeps queries from being planned, and so counts as the table's. */
  async #locks(): Promise<TableLock[]> {
    const strength = (mode = "") => Object.keys(MODES).indexOf(mode);
    const strongest = new Map<string, string>();
    const locks = await this.#session.query<{ oid: string; mode: string }>(LOCKS, [this.#highestOid]);
    for (const { oid, mode } of locks) {
      const relation = this.#relations.get(oid);
      if (!relation) continue;
      this.#touched.add(relation.tableOid);
      if (strength(mode) > strength(strongest.get(relation.table))) strongest.set(relation.table, mode);
    }
    return [...strongest].map(([table, mode]) => lockOf(table, mode));
  }

  /** Since these tables were last read. */
  async #workOn(oids: Iterable<string>): Promise<Work[]> {
    const wanted = [...oids];
    const states = wanted.length > 0 ? await this.#session.query<State>(STATES, [wanted]) : [];
    return states.flatMap((state) => {
      const did = workBetween(this.#states.get(state.oid) ?? state, state);
      this.#states.set(state.oid, state);
      return did ? [{ table: this.#relations.get(state.oid)?.table ?? "", did }] : [];
    });
  }

  #allTables(): Set<string> {
    return new Set([...this.#relations.values()].map(({ tableOid }) => tableOid));
  }
}

/** The table and columns of an INSERT whose values call nothing and read nothing. */
function filledWithConstants(sql: string): string | undefined {
  const tokens = tokenize(sql, lexerRules);
  const values = tokens.find((token) => syntaxOf(token) === "VALUES");
  if (!values || tokens.some((token) => token.start > values.start && isName(token))) return undefined;
  return sql.slice(0, values.start);
}

function isName({ kind, text }: Token): boolean {
  return kind === "quoted-name" || (kind === "word" && !/^(?:NULL|TRUE|FALSE|DEFAULT)$/i.test(text));
}

function workBetween(before: State, after: State): Work["did"] | undefined {
  if (after.file === null) return undefined;
  if (after.file !== before.file) return "rewrote";
  if (after.indexes.some((file) => !before.indexes.includes(file))) return "indexed";
  return after.scans > before.scans ? "scanned" : undefined;
}

/** A foreign key's check goes through the rows that refer. The planner scans the parent only since it is empty. */
function withoutParents(work: readonly Work[], sql: string): Work[] {
  const bare = (name = "") => name.replace(/^.*\./, "").replaceAll('"', "").toLowerCase();
  const altered = bare(/^ALTER TABLE\s+(?:IF EXISTS\s+)?(?:ONLY\s+)?([^\s(]+)/i.exec(sql)?.[1]);
  const parents = [...sql.matchAll(/\bREFERENCES\s+([^\s(]+)/gi)].map(([, name]) => bare(name));
  return work.filter(
    ({ table, did }) => did !== "scanned" || bare(table) === altered || !parents.includes(bare(table)),
  );
}

function lockOf(table: string, mode: string): TableLock {
  const spelt = mode.replace(/Lock$/, "").replace(/(?<=.)(?=[A-Z])/g, " ");
  return { table, mode: spelt.toUpperCase(), blocks: MODES[mode] ?? "nothing" };
}
