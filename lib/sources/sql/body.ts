import { failure } from "@/lib/core/errors";
import type { Dialect } from "@/lib/dialects/dialect";
import type { MigrationFile } from "../migration";
import { type Body, controlsIn, inTransaction, statementsIn, withoutTransaction } from "../scripts/body";

export const NO_TRANSACTION = "-- signalbox:no-transaction";

const OPT_OUT = /^[ \t]*--[ \t]*signalbox:no-transaction[ \t]*$/m;

export function readBody(dialect: Dialect, file: MigrationFile): Body {
  const statements = statementsIn(dialect, file);
  if (OPT_OUT.test(file.text)) return withoutTransaction(dialect, file, statements);
  const body = inTransaction(dialect, statements);
  if (body.wantsTransaction) return body;
  throw failure(
    "invalid_sql",
    `${file.shownAs}:${controlsIn(dialect, statements)[0]?.line}: this would break up the transaction that the migration runs in.`,
    `Remove it, or manage the transactions yourself with this line in the file: ${NO_TRANSACTION}`,
  );
}
