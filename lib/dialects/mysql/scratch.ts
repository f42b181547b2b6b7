import type { Session } from "@/lib/connections/session";
import type { Lack, Likeness, ScratchSetup } from "../dialect";
import { quoteName, quoteText } from "./quote";

const DATABASE = `
  SELECT VERSION() AS version,
         @@character_set_database AS charset,
         @@collation_database AS collation,
         CAST(@@lower_case_table_names AS CHAR) AS foldsCase,
         CAST(@@explicit_defaults_for_timestamp AS CHAR) AS plainTimestamps`;

const ACCOUNTS = `
  SELECT CAST(user AS CHAR) AS name, CAST(host AS CHAR) AS host
  FROM mysql.user
  WHERE user <> '' AND host <> ''`;

const COUNTED_TABLES = `
  SELECT table_name AS name
  FROM information_schema.columns
  WHERE table_schema = DATABASE() AND extra LIKE '%auto_increment%' AND data_type IN ('int', 'bigint')`;

const UNCLAIMED = `
  SELECT schema_name AS name
  FROM information_schema.schemata
  WHERE LOCATE(?, schema_name) = 1 AND IS_USED_LOCK(schema_name) IS NULL`;

export const scratch: ScratchSetup = {
  async claim(session, name) {
    await session.query("SELECT GET_LOCK(?, 0)", [name]);
  },
  unclaimed: async (session, prefix) =>
    (await session.query<{ name: string }>(UNCLAIMED, [prefix])).map(({ name }) => name),
  readLikeness,
  reservedNames: ["mysql", "sys", "information_schema", "performance_schema"],
  createStandIns,
  // Nothing has an owner here.
  async handOver() {},
  async advanceCounters(session, next) {
    for (const { name } of await session.query<{ name: string }>(COUNTED_TABLES)) {
      await session.execute(`ALTER TABLE ${quoteName(name)} AUTO_INCREMENT = ${next}`);
    }
  },
  lackIn,
};

function lackIn(errorText: string): Lack | undefined {
  if (/Unknown storage engine|Plugin '.*' is not loaded/.test(errorText)) return { of: "extension" };
  const [, parent] = /Cannot add or update a child row.* REFERENCES `(.*?)`/.exec(errorText) ?? [];
  // A subquery that finds no row gives NULL, and a migration's own check on rows signals.
  const foundNothing = /Column '.*' cannot be null|ER_SIGNAL_EXCEPTION/;
  return parent || foundNothing.test(errorText) ? { of: "rows", parent } : undefined;
}

async function readLikeness(session: Session): Promise<Likeness> {
  const [database] = await session.query<Record<string, string>>(DATABASE);
  const { version = "", charset = "utf8mb4", collation = "", foldsCase, plainTimestamps } = database ?? {};
  const base = `CHARACTER SET ${quoteText(charset)}`;
  return {
    server: {
      flavour: version.includes("MariaDB") ? "MariaDB" : "MySQL",
      version: version.replace(/-.*/, ""),
    },
    databaseOptions: [`${base} COLLATE ${quoteText(collation)}`, base, ""],
    roles: await readAccounts(session),
    serverFlags: [
      ...(foldsCase === "0" ? [] : ["--lower-case-table-names=1"]),
      `--explicit-defaults-for-timestamp=${plainTimestamps === "0" ? "OFF" : "ON"}`,
    ],
  };
}

/** Few users may list the accounts, and those who may not can seldom grant to them either. */
async function readAccounts(session: Session): Promise<string[]> {
  const rows = await session.query<{ name: string; host: string }>(ACCOUNTS).catch(() => []);
  return rows.map(({ name, host }) => `${quoteName(name)}@${quoteName(host)}`);
}

/** Only on a private server: elsewhere a locked account could shadow a real one of the same name. */
async function createStandIns(
  session: Session,
  accounts: readonly string[],
  trusted: boolean,
): Promise<void> {
  if (!trusted) return;
  // IF NOT EXISTS would not do: it fails for an account whose host name the server has chosen to ignore.
  const present = new Set(await readAccounts(session));
  for (const account of accounts.filter((each) => !present.has(each))) {
    await session.execute(`CREATE USER ${account} ACCOUNT LOCK`);
    // A view that it defines is checked with its rights whenever another view reads it.
    await session.execute(`GRANT ALL ON *.* TO ${account}`);
  }
}
