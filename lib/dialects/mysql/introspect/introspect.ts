import type { Session } from "@/lib/connections/session";
import { usageError } from "@/lib/core/errors";
import { applyOmissions } from "@/lib/schema/omit";
import { compareText } from "@/lib/schema/order";
import type { Omissions } from "@/lib/schema/snapshot";
import type { MysqlObject, MysqlSnapshot } from "../ddl/objects";
import { quoteName } from "../quote";
import type { Catalog } from "./catalog";
import { readEvents } from "./events";
import { findHidden } from "./hidden";
import { readRoutines } from "./routines";
import { readSequences } from "./sequences";
import { readTables } from "./tables";
import { readTriggers } from "./triggers";
import { readViews } from "./views";

const READERS = [readSequences, readTables, readViews, readRoutines, readTriggers, readEvents];

/** These decide how the server prints definitions. No rollback undoes them, so they are put back by hand. */
const PREPARE =
  "SET sql_mode = '', time_zone = '+00:00', sql_quote_show_create = 1, character_set_results = utf8mb4";
const RESTORE = "SET sql_mode = ?, time_zone = ?, sql_quote_show_create = ?, character_set_results = ?";

const SESSION = `
  SELECT VERSION() AS version,
         DATABASE() AS \`database\`,
         CURRENT_USER() AS account,
         @@sql_mode AS mode,
         @@time_zone AS zone,
         @@sql_quote_show_create AS quotes,
         @@character_set_results AS results`;

const RELATIONS = `
  SELECT table_name AS name, table_type AS type
  FROM information_schema.tables
  WHERE table_schema = DATABASE()`;

const CHARSETS = `
  SELECT character_set_name AS name, default_collate_name AS collation
  FROM information_schema.character_sets`;

type SessionRow = Readonly<
  Record<"version" | "database" | "account" | "mode" | "zone" | "quotes" | "results", string>
>;

export async function introspect(session: Session, omissions: Omissions = {}): Promise<MysqlSnapshot> {
  const [found] = await session.query<SessionRow>(SESSION);
  if (!found?.database) {
    throw usageError(
      "no_database",
      "The URL names no database, so there is no schema to read.",
      "Add its name to the URL.",
    );
  }
  await session.execute(PREPARE);
  const catalog = await openCatalog(session, found, omissions);
  const objects: MysqlObject[][] = [];
  for (const read of READERS) objects.push(await read(catalog));
  const hidden = await findHidden(catalog);
  await session.query(RESTORE, [found.mode, found.zone, Number(found.quotes), found.results]);

  const at = found.account.lastIndexOf("@");
  const snapshot: MysqlSnapshot = {
    dialect: "mysql",
    server: catalog.server,
    reader: `${quoteName(found.account.slice(0, at))}@${quoteName(found.account.slice(at + 1))}`,
    objects: objects.flat(),
    notCompared: [...hidden, ...catalog.notCompared],
  };
  return applyOmissions(snapshot, omissions);
}

async function openCatalog(
  session: Session,
  { version, database }: SessionRow,
  omissions: Omissions,
): Promise<Catalog> {
  const relations = await session.query<{ name: string; type: string }>(RELATIONS);
  const charsets = await session.query<{ name: string; collation: string }>(CHARSETS);
  relations.sort((left, right) => compareText(left.name, right.name));
  return {
    session,
    server: {
      flavour: version.includes("MariaDB") ? "MariaDB" : "MySQL",
      version: version.replace(/-.*/, ""),
    },
    database,
    omissions,
    relations: new Map(relations.map(({ name, type }) => [name, type])),
    charsets: new Map(charsets.map(({ name, collation }) => [name, collation])),
    notCompared: [],
  };
}
