import { usageError } from "@/lib/core/errors";
import type { Databases } from "../databases";
import { quoteName, quoteText } from "./quote";

const EXISTS = `
  SELECT 1
  FROM information_schema.schemata
  WHERE schema_name = ?`;

export const databases: Databases = {
  lobby: "",
  exists: async (session, name) => (await session.query(EXISTS, [name])).length > 0,

  async list(session) {
    const rows = await session.query<{ name: string }>(
      "SELECT schema_name AS name FROM information_schema.schemata",
    );
    return rows.map(({ name }) => name);
  },

  async create(session, name, { encoding, collation, ctype, template }) {
    if (ctype || template) throw usageError("config_invalid", "MySQL has no ctype and no template.");
    // As in Rails. A collation implies its character set, and an old server's default is latin1.
    const charset = encoding ?? (collation ? undefined : "utf8mb4");
    const clauses = [
      `CREATE DATABASE ${quoteName(name)}`,
      charset && `CHARACTER SET ${quoteText(charset)}`,
      collation && `COLLATE ${quoteText(collation)}`,
    ];
    await session.execute(clauses.filter(Boolean).join(" "));
  },
  drop: (session, name) => session.execute(`DROP DATABASE IF EXISTS ${quoteName(name)}`),
};
