import type { Session } from "@/lib/connections/session";
import { codeOf } from "@/lib/core/errors";
import type { Activity, OtherSession } from "../activity";
import { type Phrase, phrasesOf } from "../reading/phrase";
import { tablesRenamed } from "../reading/table-ddl";
import { lexerRules } from "./lexer-rules";
import { quoteName } from "./quote";

// Both views need the PROCESS privilege to show other accounts' sessions.
const OPEN_TRANSACTIONS = `
  SELECT p.id, p.user, p.host AS client,
         IF(p.command = 'Sleep', 'idle in transaction', 'active') AS state,
         COALESCE(TIMESTAMPDIFF(SECOND, t.trx_started, NOW()), p.time) AS seconds
  FROM information_schema.processlist p
  LEFT JOIN information_schema.innodb_trx t ON t.trx_mysql_thread_id = p.id
  WHERE p.db = DATABASE() AND p.id <> CONNECTION_ID() AND (t.trx_id IS NOT NULL OR p.command = 'Query')
  ORDER BY seconds DESC`;

const OWN = `
  SELECT *
  FROM information_schema.processlist
  WHERE id = ?`;

const WAITS_FOR_ROW = `
  SELECT 1
  FROM information_schema.innodb_trx
  WHERE trx_mysql_thread_id = ? AND trx_state = 'LOCK WAIT'`;

/** Only MariaDB has the last. */
interface Process {
  readonly STATE: string | null;
  readonly TIME: number;
  readonly PROGRESS?: string;
}

const KINDS = ["TABLE", "VIEW", "TRIGGER", "FUNCTION", "PROCEDURE", "EVENT", "SEQUENCE"];
const ABSENT = /NO_SUCH_TABLE|DOES_NOT_EXIST/;

export const activity: Activity = {
  ownIdQuery: "SELECT CONNECTION_ID() AS id",
  blockersOf,
  async progressOf(session, id) {
    const [own] = await session.query<Process>(OWN, [id]);
    return own?.STATE ? { phase: own.STATE, share: Number(own.PROGRESS) / 100 || undefined } : undefined;
  },
  cancel: (session, id) => session.execute(`KILL QUERY ${id}`),
  longTransactions,
  async withTimeLimit(session, select, seconds) {
    const [server] = await session.query<{ version: string }>("SELECT VERSION() AS version");
    return server?.version.includes("MariaDB")
      ? `SET STATEMENT max_statement_time = ${seconds} FOR ${select}`
      : select.replace("SELECT", `SELECT /*+ MAX_EXECUTION_TIME(${Math.ceil(seconds * 1000)}) */`);
  },
  // ProxySQL, the usual pooler, keeps a session for its client from GET_LOCK on.
  sharesSessions: async () => false,
  isReadOnly: async (session) =>
    (await session.query("SELECT 1 FROM DUAL WHERE @@read_only NOT IN ('0', 'OFF')")).length > 0,
  lagOf,
  markTransaction: async () => undefined,
  wasCommitted: async () => undefined,
  findDebris: async () => [],
  traceOf,
};

/** The statement and its column were renamed in MySQL 8.0.22. */
async function lagOf(session: Session): Promise<number | undefined> {
  const ask = (word: string) => session.query<Record<string, string | null>>(`SHOW ${word} STATUS`);
  const [status] = await ask("REPLICA").catch(() => ask("SLAVE"));
  const seconds = status ? (status.Seconds_Behind_Source ?? status.Seconds_Behind_Master) : 0;
  return seconds === null || seconds === undefined ? undefined : Number(seconds);
}

async function longTransactions(session: Session, seconds: number): Promise<OtherSession[]> {
  const rows = await session.query<OtherSession>(OPEN_TRANSACTIONS);
  const sessions = rows.map((row) => ({ ...row, id: Number(row.id), seconds: Number(row.seconds) }));
  return sessions.filter((other) => other.seconds >= seconds);
}

/** Without performance_schema the server does not say who holds a lock, so these are all that were there before. */
async function blockersOf(session: Session, id: number): Promise<OtherSession[]> {
  const [own] = await session.query<Process>(OWN, [id]);
  const waits =
    /^Waiting for .*lock/.test(own?.STATE ?? "") || (await session.query(WAITS_FOR_ROW, [id])).length > 0;
  const older = waits ? await longTransactions(session, Number(own?.TIME)) : [];
  return older.filter((other) => other.id !== id);
}

async function traceOf(session: Session, sql: string): Promise<string | undefined> {
  const [phrase] = phrasesOf(sql, lexerRules);
  const subject = phrase && subjectOf(phrase);
  if (!subject) return undefined;
  try {
    const shown = await session.query(`SHOW CREATE ${subject}`);
    return JSON.stringify(shown).replace(/ AUTO_INCREMENT=\d+/, "");
  } catch (error) {
    return ABSENT.test(codeOf(error) ?? "") ? "absent" : undefined;
  }
}

/** Its kind and its quoted name. Only where it has just one, and its definition shows all that is done to it. */
function subjectOf(phrase: Phrase): string | undefined {
  const [renamed, another] = tablesRenamed(phrase);
  if (renamed) return another ? undefined : `TABLE ${quoteName(renamed.from.bare)}`;
  const movesRows =
    phrase.has("EXCHANGE PARTITION") || phrase.has("TRUNCATE PARTITION") || phrase.has("OR REPLACE TABLE");
  if (movesRows || !["CREATE", "ALTER", "DROP"].includes(phrase.words[0] ?? "") || phrase.has("TEMPORARY"))
    return undefined;

  const kind = phrase.words.find((word) => word === "INDEX" || KINDS.includes(word));
  const named = kind && phrase.past(kind === "INDEX" ? "ON" : kind)?.without("IF EXISTS", "IF NOT EXISTS");
  const name = named ? named.nameAt() : undefined;
  if (!named || !name || name.qualifier || named.afterName().after(",")) return undefined;
  return `${kind === "INDEX" ? "TABLE" : kind} ${quoteName(name.bare)}`;
}
