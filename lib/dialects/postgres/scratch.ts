import type { Session } from "@/lib/connections/session";
import { codeOf } from "@/lib/core/errors";
import type { Lack, Likeness, ScratchSetup } from "../dialect";
import { handOver } from "./hand-over";
import { quoteName, quoteText } from "./quote";

const DATABASE = `
  SELECT split_part(current_setting('server_version'), ' ', 1) AS version,
         pg_encoding_to_char(encoding) AS encoding,
         datcollate AS collate,
         datctype AS ctype
  FROM pg_database
  WHERE datname = current_database()`;

// All of them: a migration may grant to a role that the schema does not name yet.
const ROLES = `
  SELECT rolname AS name
  FROM pg_roles
  WHERE rolname !~ '^pg_'
  ORDER BY rolname`;

const ADVANCE_COUNTERS = `
  SELECT setval(seqrelid, $1::bigint)
  FROM pg_sequence
  WHERE $1::bigint BETWEEN seqmin AND seqmax - 1000000`;

/** Another rehearsal on the same server made the role first. */
const ALREADY_THERE = ["42710", "23505"];

const UNCLAIMED = `
  SELECT datname AS name
  FROM pg_database
  WHERE starts_with(datname, $1)
    AND datname NOT IN (SELECT application_name FROM pg_stat_activity WHERE application_name IS NOT NULL)`;

export const scratch: ScratchSetup = {
  // Every user can see a session's application name, from any database.
  claim: (session, name) => session.execute(`SET application_name = ${quoteName(name)}`),
  unclaimed: async (session, prefix) =>
    (await session.query<{ name: string }>(UNCLAIMED, [prefix])).map(({ name }) => name),
  readLikeness,
  reservedNames: ["postgres", "template0", "template1"],
  createStandIns,
  handOver,
  async advanceCounters(session, next) {
    await session.query(ADVANCE_COUNTERS, [next]);
  },
  lackIn,
};

function lackIn(errorText: string): Lack | undefined {
  // PostgreSQL 15 changed the words.
  const noExtension = /extension ".*" is not available|could not open extension control file/;
  if (noExtension.test(errorText) || errorText.includes("shared_preload_libraries"))
    return { of: "extension" };

  // On a shared server a stand-in role has only what was handed over. On a private one it may do anything.
  if (/^42501 |PG::InsufficientPrivilege/.test(errorText)) return { of: "privilege" };

  const [, parent] = /is not present in table "(.*)"/.exec(errorText) ?? [];
  // A subquery that finds no row gives NULL, and a migration's own check on rows raises an exception.
  const foundNothing = /violates not-null constraint|\bP000[12]\b|PG::(?:RaiseException|NoDataFound)/;
  return parent || foundNothing.test(errorText) ? { of: "rows", parent } : undefined;
}

async function readLikeness(session: Session): Promise<Likeness> {
  const [database] = await session.query<Record<string, string>>(DATABASE);
  const { version = "", encoding = "UTF8", collate = "C", ctype = "C" } = database ?? {};
  const base = `TEMPLATE template0 ENCODING ${quoteText(encoding)}`;
  return {
    server: { flavour: "PostgreSQL", version },
    databaseOptions: [
      `${base} LC_COLLATE ${quoteText(collate)} LC_CTYPE ${quoteText(ctype)}`,
      `${base} LC_COLLATE 'C' LC_CTYPE 'C'`,
      "",
    ],
    roles: await readRoles(session),
    serverFlags: [],
  };
}

async function readRoles(session: Session): Promise<string[]> {
  const rows = await session.query<{ name: string }>(ROLES);
  return rows.map(({ name }) => name);
}

async function createStandIns(session: Session, roles: readonly string[], trusted: boolean): Promise<void> {
  const present = new Set(await readRoles(session));
  const standing = trusted ? "SUPERUSER" : await membership(session);
  for (const role of roles.filter((name) => !present.has(name))) {
    try {
      await session.execute(`CREATE ROLE ${quoteName(role)} NOLOGIN ${standing}`);
    } catch (error) {
      if (!ALREADY_THERE.includes(codeOf(error) ?? "")) throw error;
    }
  }
}

/** Any user but a superuser can act for a role only as its member. */
async function membership(session: Session): Promise<string> {
  const [user] = await session.query<{ is_superuser: string }>("SHOW is_superuser");
  return user?.is_superuser === "on" ? "" : "ROLE CURRENT_USER";
}
