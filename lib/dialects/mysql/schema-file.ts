import type { ServerVersion } from "@/lib/schema/snapshot";
import { endOf, tokenize, withoutVersionMarks } from "../lexer";
import { Phrase } from "../reading/phrase";
import type { FileStatement, SchemaFile, SchemaFileReader } from "../schema-file";
import type { SplitStatement, SqlText } from "../split-statement";
import { lexerRules } from "./lexer-rules";
import { split } from "./split";

/** As mysqldump writes it, in the opening of a statement. */
const DEFINER = /^([^'`(]{0,100})DEFINER=(`[^`]+`@`[^`]*`)/;

export const schemaFile: SchemaFileReader = {
  signs:
    /^-- .*(?:MySQL|MariaDB)|\/\*M?!\d|\bENGINE\s*=|\bAUTO_INCREMENT\b|^DELIMITER |\bTABLE `|\bUNSIGNED\b/im,
  read,
  withoutOwner: (sql) => sql.replace(DEFINER, "$1"),
};

const DUMP_HEADER = /^-- (?:MySQL|MariaDB) dump [\s\S]*?^-- Server version\s+(\d+(?:\.\d+)*)(.*)/m;

/** A statement's opening is enough to tell these by. */
const OPENING_TOKENS = 12;

/** About the server, its accounts or its replication. */
const SKIPPED = [
  /^(?:CREATE|ALTER|DROP|RENAME) (?:OR REPLACE )?(?:USER|ROLE|SERVER|TABLESPACE)\b/,
  /^(?:GRANT|REVOKE|FLUSH|CHANGE|RESET|INSTALL|(?:START|STOP) (?:ALL )?(?:SLAVE|REPLICA)S?)\b/,
  /^SET (?:@ @ )?(?:GLOBAL|PERSIST|PERSIST_ONLY|PASSWORD)\b/,
  /^SET .*\bSQL_LOG_BIN\b/,
  /^(?:USE|DROP DATABASE|DROP SCHEMA)\b/,
];

function read(text: SqlText): SchemaFile {
  const written = split(text).map((statement) => ({ statement, opening: openingOf(statement.sql) }));
  const dumpedFrom = serverIn(text.sql.slice(0, 1000));
  return {
    statements: written.flatMap(({ statement, opening }) => toFileStatement(statement, opening) ?? []),
    databases: [...new Set(written.flatMap(({ opening }) => databaseIn(opening)?.nameAt()?.bare ?? []))],
    roles: [...new Set(written.flatMap(({ statement }) => DEFINER.exec(statement.sql)?.[2] ?? []))],
    dumpedFrom,
    statesOwners: dumpedFrom !== undefined && text.sql.includes("DEFINER="),
    statesGrants: true,
  };
}

function openingOf(sql: string): Phrase {
  return new Phrase(withoutVersionMarks(tokenize(sql, lexerRules, OPENING_TOKENS)));
}

function serverIn(head: string): ServerVersion | undefined {
  const [, version, rest] = DUMP_HEADER.exec(head) ?? [];
  return version ? { flavour: rest?.includes("MariaDB") ? "MariaDB" : "MySQL", version } : undefined;
}

/** The statement from the database's name onwards, if it is about a database. */
function databaseIn(opening: Phrase): Phrase | undefined {
  const subject = opening.after("CREATE") ?? opening.after("ALTER");
  const named = subject?.after("DATABASE") ?? subject?.after("SCHEMA") ?? opening.after("USE");
  const isUnnamed = ["DEFAULT", "CHARACTER", "CHARSET", "COLLATE"].includes(named?.words[0] ?? "");
  return isUnnamed ? undefined : named?.without("IF NOT EXISTS");
}

function toFileStatement({ sql, line }: SplitStatement, opening: Phrase): FileStatement | undefined {
  const words = opening.words.join(" ");
  if (SKIPPED.some((form) => form.test(words))) return undefined;
  if (/^(?:INSERT|REPLACE) /.test(words)) return { sql, line, role: "rows" };

  const name = databaseIn(opening)?.tokens[0];
  if (!name) return { sql, line, role: "schema" };
  // Tables take the database's character set, so that much of CREATE DATABASE is kept.
  const defaults = sql.slice(endOf(name)).match(/\b(?:CHARACTER SET|CHARSET|COLLATE)[\s=]+['`]?\w+['`]?/gi);
  return defaults ? { sql: `ALTER DATABASE ${defaults.join(" ")}`, line, role: "schema" } : undefined;
}
