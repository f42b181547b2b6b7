import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { tablesMentioned } from "@/lib/dialects/reading/table-mentions";
import { isOneTransaction } from "@/lib/dialects/reading/transaction-control";
import type { Migration } from "../migration";
import type { Statement, Step } from "../step";
import type { Studio } from "./studio";
import type { Said } from "./transcript";

/** Active Record asks for a new row's key. Nobody reads the answer when the SQL is run. */
const ASKING_FOR_KEY = /^(INSERT INTO .*) RETURNING ["`]\w+["`](?:, ["`]\w+["`])*$/s;

export function stepOf({ order, greeting }: Studio, migration: Migration, committed: readonly Said[]): Step {
  const { version, name, up } = migration;
  const transaction = isOneTransaction(committed, order.dialect.lexerRules);
  const statements = (transaction ? committed.slice(1, -1) : committed).map(
    (said): Statement => ({
      sql: said.sql.replace(ASKING_FOR_KEY, "$1"),
      line: said.line,
      role: !said.line && isOnTable(said, greeting.historyTable) ? "history" : "migration",
    }),
  );
  return { version, name, file: up.shownAs, transaction, statements };
}

export function isOnTable({ phrases }: Said, table: string): boolean {
  const names = phrases.flatMap((phrase) => [
    ...tablesMentioned(phrase),
    ...rowWrites(phrase).map((write) => write.table),
  ]);
  return names.some((name) => name?.bare === table);
}
