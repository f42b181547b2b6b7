import { failure } from "@/lib/core/errors";
import type { MigrationFile } from "../migration";
import { type Body, inTransaction, statementsIn, withoutTransaction } from "../scripts/body";
import type { Order } from "../source";
import { settingsOf } from "./names";
import { withPlaceholders } from "./placeholders";
import { scriptConfigOf } from "./script-config";

export function readBody(file: MigrationFile, order: Order): Body {
  const { dialect, target } = order;
  const statements = statementsIn(dialect, file, [{ text: withPlaceholders(file, order), firstLine: 1 }]);
  const chosen = scriptConfigOf(file).get("executeInTransaction");
  const outside = statements.filter(({ sql }) => dialect.transactions.needsNone(sql));
  if (chosen === "true" || (chosen !== "false" && outside.length === 0))
    return inTransaction(dialect, statements);
  if (chosen === "false" || outside.length === statements.length || settingsOf(target.database).mixed)
    return withoutTransaction(dialect, file, statements);
  throw failure(
    "invalid_sql",
    `${file.shownAs}:${outside[0]?.line}: this cannot run in a transaction, and Flyway refuses a file that also has statements that can.`,
    `Give it a file of its own, or set databases.${target.database.name}.flyway.mixed if Flyway has that setting.`,
  );
}
