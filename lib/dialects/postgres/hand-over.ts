import type { Session } from "@/lib/connections/session";
import { takenBack } from "@/lib/connections/taken-back";
import { Graph } from "@/lib/schema/graph";
import type { PostgresObject, PostgresSnapshot } from "./ddl/objects";
import { introspect } from "./introspect/introspect";
import { quoteName } from "./quote";

const TAKEN_ROLE = `
  SELECT current_user::text AS role, current_database()::text AS database
  WHERE current_user <> session_user`;

/** These have no owner of their own, or can have only a superuser. */
const STAYING = ["COLUMN", "FOREIGN DATA WRAPPER", "EVENT TRIGGER"];

interface Taker {
  readonly role: string;
  readonly database: string;
}

/** The role gains nothing outside this database, so a shared server stays as it was. */
export async function handOver(
  session: Session,
  setup: readonly string[],
  live?: PostgresSnapshot,
): Promise<void> {
  // A set-up that fails here will fail again in the session that needs it, which says why.
  const taker = await takerOf(session, setup).catch(() => undefined);
  if (!taker) return;
  const owner = quoteName(taker.role);
  await session.execute(`ALTER DATABASE ${quoteName(taker.database)} OWNER TO ${owner}`);

  const built = await takenBack(session, "BEGIN", () => introspect(session, { owners: true }));
  for (const { keyword, sqlName } of dueTo(taker.role, built, live))
    await session.execute(`ALTER ${keyword} ${sqlName} OWNER TO ${owner}`);
}

function takerOf(session: Session, setup: readonly string[]): Promise<Taker | undefined> {
  return takenBack(session, "BEGIN", async () => {
    for (const sql of setup) await session.execute(sql);
    const [taker] = await session.query<Taker>(TAKEN_ROLE);
    return taker;
  });
}

/** What scratch's own user has made, but for what another role owns on the target. */
function dueTo(role: string, built: PostgresSnapshot, live?: PostgresSnapshot): PostgresObject[] {
  const originals = new Graph(live?.objects ?? []);
  const due = built.objects
    .filter(({ owner }) => owner === built.reader)
    .filter(({ form, keyword }) => form !== "default privileges" && !STAYING.includes(keyword))
    .filter(({ id }) => (originals.get(id)?.owner ?? role) === role);
  // A sequence that belongs to a column goes with its table, and refuses to go before it.
  const isSequence = ({ form }: PostgresObject) => form === "sequence";
  return [...due.filter((object) => !isSequence(object)), ...due.filter(isSequence)];
}
