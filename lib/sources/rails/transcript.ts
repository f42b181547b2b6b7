import { refusal } from "@/lib/core/errors";
import type { Dialect } from "@/lib/dialects/dialect";
import { endOf, tokenize } from "@/lib/dialects/lexer";
import { type Phrase, phrasesOf } from "@/lib/dialects/reading/phrase";
import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { functionsCalled } from "@/lib/dialects/reading/table-mentions";
import { type TransactionControl, transactionControl } from "@/lib/dialects/reading/transaction-control";
import type { Heard } from "./protocol";

/** One statement that Rails sent, with its binds written in. */
export interface Said extends Omit<Heard, "binds"> {
  readonly phrases: readonly Phrase[];
  readonly effect: "read" | "write" | TransactionControl;
}

export interface Hearing {
  readonly dialect: Dialect;
  readonly file: string;
  /** Functions that make a SELECT a write. */
  readonly writingFunctions: ReadonlySet<string>;
}

const READS = new Set(["SELECT", "WITH", "VALUES", "TABLE", "(", "SHOW", "DESCRIBE", "DESC", "EXPLAIN"]);

export function transcribe(heard: readonly Heard[], hearing: Hearing): Said[] {
  const { dialect, file } = hearing;
  return heard.flatMap(({ binds, ...event }) => {
    const sent = withBinds(event.sql, binds, hearing);
    // What failed may not even split, and only its text is of use.
    const statements = event.failed ? [sent] : dialect.split({ sql: sent, file }).map(({ sql }) => sql);
    return statements.map((sql) => {
      const phrases = phrasesOf(sql, dialect.lexerRules);
      const control = transactionControl(sql, dialect.lexerRules);
      return {
        ...event,
        sql,
        phrases,
        effect: control ?? (isRead(sql, phrases, hearing) ? "read" : "write"),
      };
    });
  });
}

function withBinds(sql: string, binds: Heard["binds"], { dialect, file }: Hearing): string {
  if (binds.length === 0) return sql;
  const parameters = tokenize(sql, dialect.lexerRules).filter(({ kind }) => kind === "parameter");
  return parameters.reduceRight((text, token, position) => {
    const literal = binds[token.text === "?" ? position : Number(token.text.slice(1)) - 1];
    if (typeof literal !== "string") {
      throw refusal("unrecordable", `${file} binds a value that cannot be written as SQL, in: ${sql}`);
    }
    // After a minus sign, a bare negative number would start a comment.
    const safe = literal.startsWith("-") ? `(${literal})` : literal;
    return text.slice(0, token.start) + safe + text.slice(endOf(token));
  }, sql);
}

function isRead(sql: string, phrases: readonly Phrase[], { dialect, writingFunctions }: Hearing): boolean {
  const [first] = tokenize(sql, dialect.lexerRules, 1);
  const [phrase] = phrases;
  if (!phrase || !READS.has(first?.text.toUpperCase() ?? "")) return false;
  if (hasSideEffect(phrase) || rowWrites(phrase).length > 0) return false;
  return !functionsCalled(phrase).some((name) => writingFunctions.has(name));
}

/** EXPLAIN ANALYZE runs its statement; INTO makes a table or sets a variable, as MySQL's := does. */
function hasSideEffect({ words }: Phrase): boolean {
  const assigns = words.some((word, index) => word === ":" && words[index + 1] === "=");
  return assigns || words.includes("ANALYZE") || words.includes("INTO");
}
