import type { ServerVersion } from "@/lib/schema/snapshot";
import { endOf, tokenize, withoutVersionMarks } from "../lexer";
import { Phrase, type SqlName } from "../reading/phrase";
import type { FileStatement, SchemaFile, SchemaFileReader } from "../schema-file";
import type { SplitStatement, SqlText } from "../split-statement";
import { withoutOwnName } from "./introspect/own-name";
import { lexerRules } from "./lexer-rules";
import { split } from "./split";
import { subjectsOf } from "./subjects";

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
  const written = split(text);
  const head = text.sql.slice(0, 1000);
  const dumpedFrom = serverIn(head);
  const kept = written.flatMap((statement) => toFileStatement(statement, openingOf(statement.sql)) ?? []);
  const subjects = kept.flatMap(({ sql }) => subjectsOf(sql));
  const databases = databasesOf(written, head, subjects);

  // Left in, the name would send the statement to that database, wherever the file is run.
  const own = { database: databases[0] ?? "", relations: new Set(subjects.map(({ bare }) => bare)) };
  const mayLackRoutines = dumpedFrom && !text.sql.includes("-- Dumping routines for database");
  return {
    statements: own.database ? kept.map((each) => ({ ...each, sql: withoutOwnName(each.sql, own) })) : kept,
    databases,
    roles: [...new Set(written.flatMap(({ sql }) => DEFINER.exec(sql)?.[2] ?? []))],
    dumpedFrom,
    isCutShort: dumpedFrom !== undefined && !text.sql.includes("-- Dump completed"),
    caveats: mayLackRoutines ? ["It was dumped without --routines, so it holds none."] : [],
    statesOwners: dumpedFrom !== undefined && text.sql.includes("DEFINER="),
    statesGrants: true,
  };
}

function databasesOf(
  written: readonly SplitStatement[],
  head: string,
  subjects: readonly SqlName[],
): string[] {
  const declared = written.flatMap(({ sql }) => databaseIn(openingOf(sql))?.nameAt()?.bare ?? []);
  const dumped = /^-- Host: .*Database: (.+)$/m.exec(head)?.slice(1) ?? [];
  const [own] = [...declared, ...dumped];
  const qualifiers = subjects.flatMap(({ qualifier }) => qualifier ?? []);
  const hasUnnamed = !own && qualifiers.length > 0 && qualifiers.length < subjects.length;
  return [
    ...new Set([
      ...(own ? [own] : []),
      ...declared,
      ...qualifiers,
      ...(hasUnnamed ? ["the one it is run in"] : []),
    ]),
  ];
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
