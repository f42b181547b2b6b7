import { lineAt } from "@/lib/core/excerpt";
import { type Token, tokenize } from "../lexer";
import { Phrase } from "../reading/phrase";
import { type FileStatement, OWN_DUMP_MARK, type SchemaFile, type SchemaFileReader } from "../schema-file";
import type { SplitStatement, SqlText } from "../split-statement";
import { lexerRules } from "./lexer-rules";
import { rolesNamedIn } from "./named-roles";
import { splitDump } from "./split";

/** As pg_dump writes it, with no other action beside it. */
const SETS_OWNER = /^ALTER [^,(]*(?:\(.*\)[^,(]*)? OWNER TO (?:\w+|"[^"]+")$/;

export const schemaFile: SchemaFileReader = {
  signs: /PostgreSQL|\bpg_catalog\b|\bsearch_path\b|\bplpgsql\b|\b(?:bigserial|timestamptz|jsonb)\b|\w::\w/i,
  read,
  withoutOwner: (sql) => (SETS_OWNER.test(sql) ? undefined : sql),
};

const DUMP_HEADER = /^-- Dumped from database version (\d+(?:\.\d+)*)/m;

/** A statement's opening is enough to tell these by. */
const OPENING_TOKENS = 12;

const SKIPPED = [
  // About the server or the database as a whole. A subscription would even connect to another server.
  /^(?:CREATE|ALTER|DROP|COMMENT ON) (?:DATABASE|ROLE|USER(?! MAPPING)|GROUP|TABLESPACE|SYSTEM|SUBSCRIPTION)\b/,
  /^(?:GRANT|REVOKE) .*\bON (?:DATABASE|TABLESPACE|PARAMETER)\b/,
  // Every database has plpgsql, and only a superuser may say anything about it.
  /^(?:CREATE|ALTER|DROP|COMMENT ON) (?:OR REPLACE )?(?:PROCEDURAL )?(?:EXTENSION|LANGUAGE) (?:IF (?:NOT )?EXISTS )?PLPGSQL\b/,
  // Settings that some versions or servers lack, and the encoding, since the text is decoded by now.
  /^SET (?:\w+_TIMEOUT|DEFAULT_WITH_OIDS|DEFAULT_TABLESPACE|CLIENT_ENCODING)\b/,
];

/** What `pg_dump --clean` opens with. In an empty database there is nothing for it to act on. */
const CLEANING = /^(?:DROP|ALTER (?:FOREIGN TABLE|TABLE|VIEW))\b/;

interface Classified extends SplitStatement {
  readonly opening: string;
}

function read(text: SqlText): SchemaFile {
  const { statements: all, connections } = splitDump(text);
  const lastConnect = lineAt(text.sql, connections.at(-1)?.offset ?? 0);
  const written = all
    .map((statement) => (statement.line < lastConnect ? asAfterReconnecting(statement) : statement))
    .map((statement) => ({ ...statement, opening: openingOf(statement.sql) }));
  const head = text.sql.slice(0, 1000);
  const version = DUMP_HEADER.exec(head)?.[1];
  const isOurs = head.includes(OWN_DUMP_MARK);

  const kept = (version ? withoutCleaning(written) : written).filter((each) => !isSkipped(each));
  const statements = kept.map((each) => toFileStatement(each, isOurs));
  const schema = statements.filter(({ role }) => role === "schema");
  const statesOwners = version !== undefined && schema.some(({ sql }) => SETS_OWNER.test(sql));
  const hasGrants = kept.some(({ opening }) => /^(?:GRANT|REVOKE|ALTER DEFAULT PRIVILEGES) /.test(opening));
  return {
    statements,
    databases: [
      ...new Set(connections.map(({ database }) => database).filter((name) => name !== "template1")),
    ],
    roles: [...new Set(schema.flatMap(({ sql }) => rolesNamedIn(new Phrase(tokenize(sql, lexerRules)))))],
    dumpedFrom: version ? { flavour: "PostgreSQL", version } : undefined,
    isCutShort: version !== undefined && !text.sql.includes("-- PostgreSQL database dump complete"),
    caveats: written.some(({ opening }) => opening.startsWith("CREATE SUBSCRIPTION "))
      ? ["Its subscriptions were passed over."]
      : [],
    statesOwners,
    statesGrants: hasGrants || statesOwners || isOurs,
  };
}

/** The database's search path decides where the rest of the file puts its tables. */
function asAfterReconnecting(statement: SplitStatement): SplitStatement {
  return {
    ...statement,
    sql: statement.sql.replace(/^ALTER\s+DATABASE\s+(?:\w+|"[^"]*")\s+(?=SET\s+search_path\b)/i, ""),
  };
}

function openingOf(sql: string): string {
  const spell = ({ kind, text }: Token) => (kind === "word" || text === '"plpgsql"' ? text : "?");
  return tokenize(sql, lexerRules, OPENING_TOKENS).map(spell).join(" ").replaceAll('"', "").toUpperCase();
}

function withoutCleaning(statements: readonly Classified[]): Classified[] {
  const first = statements.findIndex(({ opening }) => /^CREATE (?!DATABASE|OR REPLACE VIEW)/.test(opening));
  return statements.filter(({ opening }, index) => index >= first || !CLEANING.test(opening));
}

function isSkipped({ sql, opening }: Classified): boolean {
  const grantsRole = /^(?:GRANT|REVOKE) /.test(opening) && !/\bON\b/i.test(sql);
  return grantsRole || SKIPPED.some((form) => form.test(opening));
}

function toFileStatement({ sql, line, input, opening }: Classified, isOurs: boolean): FileStatement {
  if (opening.startsWith("COPY ")) return { sql, line, input, role: "rows" };
  if (opening.startsWith("INSERT ")) return { sql, line, role: "rows" };
  // pg_dump repeats the comment that an extension came with. Only the extension's owner may set it.
  if (opening.startsWith("COMMENT ON EXTENSION ") && !isOurs) return { sql, line, role: "privileged" };
  // A new database has it already.
  return {
    sql: sql.replace(/^CREATE SCHEMA ("?public"?)$/i, "CREATE SCHEMA IF NOT EXISTS $1"),
    line,
    role: "schema",
  };
}
