import type { ForEachDialect } from "@/lib/core/dialect-name";
import { comment } from "@/lib/dialects/comment";
import type { LockKey } from "@/lib/dialects/dialect";
import { inTransactions } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Direction, MigrationFile } from "../migration";
import { nextVersion } from "../next-version";
import { type Body, inTransaction, statementsIn, withoutTransaction } from "../scripts/body";
import { needsOwnTransactions, plainText } from "../scripts/drafting";
import { withheldAmong } from "../scripts/placeholders";
import { OWN_LOCK, scriptSource } from "../scripts/script-source";
import { withoutDowns } from "../scripts/sections";
import type { Draft, Order } from "../source";
import { ANNOTATION, readAnnotations } from "./annotations";
import { evidenceIn, read } from "./files";
import { history } from "./history";
import { fillVariables, variablesIn } from "./variables";

const LOCK: ForEachDialect<LockKey> = {
  // That of goose from 3.26, and that of the releases before.
  postgres: { expressions: ["4097083626", "5887940537704921958"] },
  mysql: OWN_LOCK,
};

const OPT_OUT = "-- +goose NO TRANSACTION";

export const gooseSource = scriptSource(
  { bodyOf, whyNoDown: () => "has no `-- +goose Down`" },
  {
    format: "goose",
    title: "goose",
    history,
    optOut: OPT_OUT,
    wayUpIn: (text) => withoutDowns(text, ANNOTATION),
    lockOf: (_target, { name }) => LOCK[name],
    evidenceIn,
    read,
    latenessIn: () => ({ remark: "goose stops at it, unless it is given -allow-missing." }),
    obstacleTo: ({ up }, { target }) =>
      /\+goose\s+envsub on/i.test(up.text)
        ? withheldAmong(variablesIn(up.text), target.placeholders)
        : undefined,
    draft,
    blank: ({ earlier, name }) => ({
      [`${nextVersion(earlier)}_${name}.sql`]: "-- +goose Up\n\n\n-- +goose Down\n\n",
    }),
  },
);

function bodyOf(file: MigrationFile, direction: Direction, { dialect, target }: Order): Body {
  const { parts, wantsTransaction } = readAnnotations(file);
  const passages = parts
    .filter((part) => part.direction === direction)
    .map((part) => (part.hasVariables ? { ...part, text: fillVariables(part.text, file, target) } : part));
  const statements = statementsIn(dialect, file, passages);
  return wantsTransaction
    ? inTransaction(dialect, statements)
    : withoutTransaction(dialect, file, statements);
}

function draft(given: Draft): Record<string, string> {
  const { dialect, earlier, name, remark, up, down } = given;
  const optsOut = needsOwnTransactions(given);
  const part = (marker: string, statements: readonly SchemaStatement[]) => [
    `-- +goose ${marker}`,
    ...(optsOut ? inTransactions(dialect, statements) : statements).map(fenced),
  ];
  const blocks = [
    comment(remark),
    ...(optsOut ? [OPT_OUT] : []),
    ...part("Up", up),
    ...(down ? part("Down", down) : []),
  ];
  return { [`${nextVersion(earlier)}_${name}.sql`]: `${blocks.join("\n\n")}\n` };
}

/** goose ends a statement at any line that ends with a semicolon. */
function fenced(statement: SchemaStatement): string {
  const text = plainText(statement);
  return statement.sql.includes(";") ? `-- +goose StatementBegin\n${text}\n-- +goose StatementEnd` : text;
}
