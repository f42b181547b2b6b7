import type { Session } from "@/lib/connections/session";
import { codeOf, outcomeOf } from "@/lib/core/errors";
import { type Observed, type StartWatching, UNSEEN, type Work } from "../hazards/observed";
import { type Phrase, phrasesOf } from "../reading/phrase";
import { readAlterTable, tablesDropped, tablesRenamed } from "../reading/table-ddl";
import { indexCreated } from "../reading/table-parts";
import { lexerRules } from "./lexer-rules";
import { quoteName } from "./quote";

/** A way that the server accepts is also carried out, so each is tried on an empty twin of the table. */
const TWIN = "signalbox_trial";

/** From the cheapest. Only MariaDB knows NOCOPY, and MySQL 5.7 does not know INSTANT. */
const WAYS = [
  { algorithm: "INSTANT", lock: "DEFAULT" },
  { algorithm: "NOCOPY", lock: "NONE" },
  { algorithm: "INPLACE", lock: "NONE" },
  { algorithm: "INPLACE", lock: "SHARED" },
  { algorithm: "COPY", lock: "NONE" },
  { algorithm: "COPY", lock: "SHARED" },
] as const;

type Way = (typeof WAYS)[number];

const NOT_THIS_WAY = /^ER_(?:ALTER_OPERATION_NOT_SUPPORTED|UNKNOWN_ALTER_ALGORITHM)/;

export const watch: StartWatching = async (session, tables) => {
  /** By the name that each has by now. */
  const old = new Map(tables.map(({ bareName, name }) => [bareName, name]));
  return async (sql) => {
    const [phrase, another] = phrasesOf(sql, lexerRules);
    if (!phrase || another) return UNSEEN;
    const bare = (readAlterTable(phrase)?.table ?? indexCreated(phrase)?.table)?.bare ?? "";
    const table = old.get(bare);
    const renames = tablesRenamed(phrase);
    const seen =
      table && renames.length === 0 ? await tryOnTwin(session, { sql, phrase, bare, table }) : undefined;

    for (const dropped of tablesDropped(phrase)) old.delete(dropped?.bare ?? "");
    for (const { from, to } of renames) {
      const name = old.get(from.bare);
      old.delete(from.bare);
      if (name) old.set(to.bare, name);
    }
    return async () => seen;
  };
};

interface Trial {
  readonly sql: string;
  readonly phrase: Phrase;
  readonly bare: string;
  readonly table: string;
}

/** Undefined if it fails there for another reason, as one that names a foreign key does: a twin has none. */
async function tryOnTwin(session: Session, trial: Trial): Promise<Observed | undefined> {
  // An exchange would move the rows of another, real table.
  if (trial.phrase.has("EXCHANGE PARTITION")) return undefined;
  const asked = trial.phrase.past("ALGORITHM")?.without("=").words[0];
  const ways = WAYS.filter(({ algorithm }) => asked !== "COPY" || algorithm === "COPY");
  // Under LOCK TABLES, none can be made.
  const { problem } = await outcomeOf(() =>
    session.execute(`CREATE TABLE ${TWIN} LIKE ${quoteName(trial.bare)}`),
  );
  if (problem) return undefined;
  try {
    const before = await filesOfTwin(session);
    for (const way of ways) {
      if (await accepts(session, onTwin(trial, way)))
        return observedOf(trial, way, before !== (await filesOfTwin(session)));
    }
    return undefined;
  } catch {
    return undefined;
  } finally {
    await session.execute(`DROP TABLE IF EXISTS ${TWIN}`);
  }
}

function accepts(session: Session, sql: string): Promise<boolean> {
  return session.execute(sql).then(
    () => true,
    (error: unknown) => {
      if (NOT_THIS_WAY.test(codeOf(error) ?? "")) return false;
      throw error;
    },
  );
}

/** Of two such clauses the last counts, so ours go after the statement's own, but before any about partitions. */
function onTwin({ sql, phrase }: Trial, { algorithm, lock }: Way): string {
  const isIndex = indexCreated(phrase) !== undefined;
  const named = (isIndex ? phrase.past("ON") : phrase.past("TABLE")?.without("IF EXISTS")) ?? phrase;
  const rest = named.afterName();
  const partitioning = ["PARTITION BY", "REMOVE PARTITIONING"]
    .map((words) => rest.indexOf(words))
    .find((at) => at >= 0);
  const [from = 0, to = sql.length] = [named.tokens[0]?.start, rest.tokens[0]?.start];
  const end = rest.tokens[partitioning ?? -1]?.start ?? sql.length;

  const clauses = [sql.slice(to, end).trim(), `ALGORITHM=${algorithm}`, `LOCK=${lock}`].filter(Boolean);
  return `${sql.slice(0, from)}${TWIN} ${clauses.join(isIndex ? " " : ", ")} ${sql.slice(end)}`;
}

/** InnoDB gives a table that it rebuilds a new id. MySQL 8 renamed the view, and other engines always copy. */
async function filesOfTwin(session: Session): Promise<string> {
  const ask = (view: string) =>
    session.query(
      `SELECT table_id FROM information_schema.${view} WHERE name = CONCAT(DATABASE(), '/${TWIN}')`,
    );
  return JSON.stringify(await ask("innodb_sys_tables").catch(() => ask("innodb_tables").catch(() => [])));
}

function observedOf({ phrase, table }: Trial, { algorithm, lock }: Way, isRebuilt: boolean): Observed {
  if (algorithm === "INSTANT") return { took: [], work: [], held: [], how: "ALGORITHM=INSTANT" };
  const indexes =
    ["INDEX", "KEY", "UNIQUE", "FULLTEXT", "SPATIAL"].some((word) => phrase.has(word)) && !phrase.has("DROP");
  // The first full-text index rebuilds the table too, but it is the index that the author can do something about.
  const rewrites = algorithm === "COPY" || (isRebuilt && !phrase.has("FULLTEXT"));
  const work: Work[] = rewrites || indexes ? [{ table, did: rewrites ? "rewrote" : "indexed" }] : [];
  const took = lock === "SHARED" ? [{ table, mode: lock, blocks: "writes" as const }] : [];
  return { took, held: took, work, how: `ALGORITHM=${algorithm}, LOCK=${lock}` };
}
