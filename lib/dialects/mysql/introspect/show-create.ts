import { isUtf8 } from "node:buffer";
import { codeOf } from "@/lib/core/errors";
import { quoteName } from "../quote";
import type { Catalog } from "./catalog";
import { withoutIntroducers } from "./introducers";
import { QUOTED } from "./syntax";

/** A row of SHOW CREATE, whose first column is the object's name. */
export interface Shown {
  readonly sql: string;
  readonly sqlMode?: string;
  readonly timeZone?: string;
  readonly collation?: string;
}

type Row = Readonly<Record<string, unknown>>;

/** The errors for an object that this user may not see, or that has just been dropped. */
const UNREADABLE = /ACCESS_DENIED|NO_SUCH_TABLE|DOES_NOT_EXIST|VIEW_INVALID|VIEW_NO_EXPLAIN/;

/** The server's own statement for each of these objects. Any that it withholds is listed as not compared. */
export async function showCreate(
  catalog: Catalog,
  kind: string,
  names: readonly string[],
): Promise<Map<string, Shown>> {
  const shown = new Map<string, Shown>();
  if (names.length === 0) return shown;
  const statements = names.map((name) => `SHOW CREATE ${kind.toUpperCase()} ${quoteName(name)}`);

  // The default of a binary column is printed as its bytes, which no character set would carry unharmed.
  if (kind === "table") await catalog.session.execute("SET character_set_results = binary");
  const rows = await (catalog.server.flavour === "MariaDB" ? inBlock : inBatch)(catalog, statements);
  if (kind === "table") await catalog.session.execute("SET character_set_results = utf8mb4");

  for (const row of rows) {
    const sql = Object.entries(row).find(([column]) => /^Create |^SQL Original/.test(column))?.[1];
    const [sqlMode, timeZone, collation] = [row.sql_mode, row.time_zone, row.collation_connection].map(
      (value) => value?.toString(),
    );
    const text = kind === "table" && marksLiterals(catalog) && sql ? withoutIntroducers(bytesOf(sql)) : sql;
    if (sql) shown.set(String(Object.values(row)[0]), { sql: decode(text), sqlMode, timeZone, collation });
  }
  for (const name of names.filter((each) => !shown.has(each))) {
    catalog.notCompared.push({ kind, name, reason: "The server does not show its definition to this user." });
  }
  return shown;
}

function marksLiterals({ server }: Catalog): boolean {
  return server.flavour === "MySQL" && Number.parseInt(server.version, 10) >= 8;
}

function bytesOf(sql: unknown): Buffer {
  return Buffer.isBuffer(sql) ? sql : Buffer.from(String(sql));
}

/** MariaDB runs a block of statements outside any stored program, so one query serves for all. */
async function inBlock({ session }: Catalog, statements: readonly string[]): Promise<Row[]> {
  const skipUnreadable =
    "DECLARE CONTINUE HANDLER FOR 1142, 1143, 1146, 1227, 1305, 1345, 1356, 1360, 1539 BEGIN END";
  const results = await session.query<Row[] | Row>(
    `BEGIN NOT ATOMIC ${skipUnreadable}; ${statements.join("; ")}; END`,
  );
  return Array.isArray(results) ? results.filter((result) => Array.isArray(result)).flat() : [];
}

/** MySQL gives up a batch at its first error, so if it withholds an object each is asked for alone. */
async function inBatch({ session }: Catalog, statements: readonly string[]): Promise<Row[]> {
  const batch = await session.queryBatch?.<Row>(statements).catch(ignoreUnreadable);
  if (batch) return batch;
  const rows: Row[] = [];
  for (const sql of statements) {
    const own = await session.query<Row>(sql).catch(ignoreUnreadable);
    if (own) rows.push(...own);
  }
  return rows;
}

function ignoreUnreadable(error: unknown): undefined {
  if (!UNREADABLE.test(codeOf(error) ?? "")) throw error;
}

const ESCAPES: Readonly<Record<string, string>> = { "0": "\0", n: "\n", r: "\r", Z: "\x1a" };

/** As text, with each literal that is not UTF-8 in hexadecimal. */
function decode(sql: unknown): string {
  if (!Buffer.isBuffer(sql) || isUtf8(sql)) return String(sql);
  const mended = sql
    .toString("latin1")
    .replace(new RegExp(QUOTED, "gs"), (literal, at: number, all: string) => {
      if (isUtf8(Buffer.from(literal, "latin1"))) return literal;
      const bytes = literal
        .slice(1, -1)
        .replace(/\\(.)|'(')/gs, (_, escaped, quote) => quote ?? ESCAPES[escaped] ?? escaped);
      const afterIntroducer = /\w/.test(all.charAt(at - 1));
      return `${afterIntroducer ? " " : ""}X'${Buffer.from(bytes, "latin1").toString("hex")}'`;
    });
  return Buffer.from(mended, "latin1").toString();
}
