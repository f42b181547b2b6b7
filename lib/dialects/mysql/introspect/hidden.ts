import type { NotCompared } from "@/lib/schema/snapshot";
import type { Catalog } from "./catalog";
import { NAME, unquote } from "./syntax";

/** The privileges on a database, any one of which makes the server list all its objects of a kind. */
const NEEDED: Readonly<Record<string, readonly string[]>> = {
  table: ["SELECT"],
  trigger: ["TRIGGER"],
  event: ["EVENT"],
  routine: ["EXECUTE", "ALTER ROUTINE", "CREATE ROUTINE", "SHOW_ROUTINE"],
};

const GRANT = new RegExp(`^GRANT (.+?) ON (\\*|${NAME})\\.\\* TO `);

/** Whoever may read the table in which routines are kept sees them all too. */
const READS_ALL_ROUTINES = /^GRANT (?:[A-Z ]+, ?)*SELECT(?:, ?[A-Z ]+)* ON (?:\*\.\*|`mysql`\.`proc`) TO /;

/** information_schema leaves out what a user has no right to see, and says nothing of it. */
export async function findHidden({ session, database }: Catalog): Promise<NotCompared[]> {
  const rows = await session.query<Record<string, unknown>>("SHOW GRANTS");
  const grants = rows.map((row) => String(Object.values(row)[0]));
  const held = grants.flatMap((grant) => {
    const [, privileges = "", scope = ""] = GRANT.exec(grant) ?? [];
    return scope === "*" || toExpression(unquote(scope)).test(database) ? privileges.split(/, ?/) : [];
  });
  if (held.includes("ALL PRIVILEGES")) return [];
  if (grants.some((grant) => READS_ALL_ROUTINES.test(grant))) held.push("SHOW_ROUTINE");

  const lacking = Object.entries(NEEDED).filter(
    ([, any]) => !any.some((privilege) => held.includes(privilege)),
  );
  return lacking.map(([kind, [privilege]]) => ({
    kind,
    name: "*",
    reason: `Without ${privilege} on the database, this user may not see them all.`,
  }));
}

/** A database's name in a grant is a LIKE pattern. */
function toExpression(pattern: string): RegExp {
  const source = pattern.replace(/\\?./gs, (piece) => {
    if (piece === "%") return ".*";
    return piece === "_" ? "." : piece.slice(-1).replace(/\W/, "\\$&");
  });
  return new RegExp(`^${source}$`, "s");
}
