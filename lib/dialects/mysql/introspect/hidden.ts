import type { NotCompared } from "@/lib/schema/snapshot";
import type { Catalog } from "./catalog";
import { NAME, unquoteName } from "./syntax";

/** The privileges on a database, any one of which makes the server list all its objects of a kind. */
const NEEDED: Readonly<Record<string, readonly string[]>> = {
  table: ["SELECT"],
  trigger: ["TRIGGER"],
  event: ["EVENT"],
  routine: ["EXECUTE", "ALTER ROUTINE", "CREATE ROUTINE", "SHOW_ROUTINE"],
};

const GRANT = new RegExp(`^(?:GRANT|REVOKE) (.+?) ON (\\*|${NAME})\\.(\\*|${NAME}) (?:TO|FROM) `);

/** information_schema leaves out what a user has no right to see, and says nothing of it. */
export async function findHidden({ session, database }: Catalog): Promise<NotCompared[]> {
  const rows = await session.query<Record<string, unknown>>("SHOW GRANTS");
  const lines = rows.map((row) => String(Object.values(row)[0]));
  const named = (verb: string) =>
    lines.filter((line) => line.startsWith(verb)).flatMap((line) => privilegesIn(line, database));
  // MySQL 8 can take a global privilege back for one database.
  const revoked = named("REVOKE");
  const held = named("GRANT").filter((privilege) => !revoked.includes(privilege));
  if (held.includes("ALL PRIVILEGES")) return [];

  const lacking = Object.entries(NEEDED).filter(
    ([, any]) => !any.some((privilege) => held.includes(privilege)),
  );
  return lacking.map(([kind, [privilege]]) => ({
    kind,
    name: "*",
    reason: `Without ${privilege} on the database, this user may not see them all.`,
  }));
}

/** What one line of SHOW GRANTS gives or takes throughout the database. */
function privilegesIn(grant: string, database: string): string[] {
  const [, list = "", scope = "", table = ""] = GRANT.exec(grant) ?? [];
  const privileges = list.split(/, ?/);
  const coversDatabase = table === "*" && (scope === "*" || toExpression(unquoteName(scope)).test(database));
  // Whoever may read the table in which routines are kept sees them all too.
  const coversRoutines = scope === "*" || (unquoteName(scope) === "mysql" && unquoteName(table) === "proc");
  return [
    ...(coversDatabase ? privileges : []),
    ...(coversRoutines && privileges.includes("SELECT") ? ["SHOW_ROUTINE"] : []),
  ];
}

/** A database's name in a grant is a LIKE pattern. */
function toExpression(pattern: string): RegExp {
  const source = pattern.replace(/\\?./gs, (piece) => {
    if (piece === "%") return ".*";
    return piece === "_" ? "." : piece.slice(-1).replace(/\W/, "\\$&");
  });
  return new RegExp(`^${source}$`, "s");
}
