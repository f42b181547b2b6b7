import type { Creation } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { codeOf } from "@/lib/core/errors";
import type { Databases } from "../databases";
import { quoteName, quoteText } from "./quote";

const INVALID_PARAMETER = "22023";

// A dashboard that is running keeps some.
const END_OUR_IDLE_SESSIONS = `
  SELECT pg_terminate_backend(pid)
  FROM pg_stat_activity
  WHERE datname = $1 AND application_name = 'signalbox' AND state = 'idle'`;

export const databases: Databases = {
  lobby: "postgres",
  async exists(session, name) {
    return (await session.query("SELECT FROM pg_database WHERE datname = $1", [name])).length > 0;
  },
  async list(session, kind) {
    const sql =
      kind === "schemas"
        ? "SELECT nspname AS name FROM pg_namespace"
        : "SELECT datname AS name FROM pg_database WHERE NOT datistemplate";
    return (await session.query<{ name: string }>(sql)).map(({ name }) => name);
  },
  create,
  async drop(session, name, options) {
    // This user may not be allowed to end them. The drop then says that they are there.
    await session.query(END_OUR_IDLE_SESSIONS, [name]).catch(() => {});
    await session.execute(
      `DROP DATABASE IF EXISTS ${quoteName(name)}${options?.force ? " WITH (FORCE)" : ""}`,
    );
  },
};

async function create(session: Session, name: string, creation: Creation): Promise<void> {
  try {
    await session.execute(createSql(name, creation));
  } catch (error) {
    // Only template0 may be copied into another encoding or locale than its own.
    if (creation.template || codeOf(error) !== INVALID_PARAMETER) throw error;
    await session.execute(createSql(name, { ...creation, template: "template0" }));
  }
}

function createSql(name: string, { template, encoding, collation, ctype }: Creation): string {
  const clauses = [
    `CREATE DATABASE ${quoteName(name)}`,
    template && `TEMPLATE ${quoteName(template)}`,
    encoding && `ENCODING ${quoteText(encoding)}`,
    collation && `LC_COLLATE ${quoteText(collation)}`,
    ctype && `LC_CTYPE ${quoteText(ctype)}`,
  ];
  return clauses.filter(Boolean).join(" ");
}
