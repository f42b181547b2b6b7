import type { Session } from "@/lib/connections/session";
import { type Activity, type Debris, idOf, type OtherSession, type ServerProgress } from "../activity";
import { traceOf } from "./trace";

const SESSIONS = `
  SELECT pid AS id,
         coalesce(usename, backend_type, '') AS user,
         coalesce(nullif(application_name, ''), host(client_addr), '') AS client,
         coalesce(state, 'unknown') AS state,
         coalesce(extract(epoch FROM clock_timestamp() - xact_start), 0)::int AS seconds
  FROM pg_stat_activity`;

const BLOCKERS = `${SESSIONS}
  WHERE pid = ANY (pg_blocking_pids($1))`;

const LONG_TRANSACTIONS = `${SESSIONS}
  WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()
    AND xact_start < clock_timestamp() - make_interval(secs => $1)
  ORDER BY xact_start`;

const PROGRESS = `
  SELECT phase, coalesce(blocks_done::float / nullif(blocks_total, 0), tuples_done::float / nullif(tuples_total, 0)) AS share
  FROM pg_stat_progress_create_index
  WHERE pid = $1
  UNION ALL
  SELECT phase, heap_blks_scanned::float / nullif(heap_blks_total, 0)
  FROM pg_stat_progress_cluster
  WHERE pid = $1`;

// An index of a partitioned table is invalid until each partition has its own, and that is no debris.
const INVALID_INDEXES = `
  SELECT relname AS name,
         (SELECT relname FROM pg_class WHERE oid = indrelid) AS table,
         format('DROP INDEX CONCURRENTLY %I.%I', nspname, relname) AS removal
  FROM pg_index
  JOIN pg_class c ON c.oid = indexrelid AND c.relkind = 'i'
  JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE NOT indisvalid AND indexrelid NOT IN (SELECT index_relid FROM pg_stat_progress_create_index)
  ORDER BY 1`;

const READ_ONLY = `
  SELECT
  WHERE pg_is_in_recovery() OR current_setting('default_transaction_read_only')::boolean`;

// The time of the last commit says nothing while the primary is quiet, so one that has replayed all it got is level.
const LAG = `
  SELECT CASE WHEN NOT pg_is_in_recovery() THEN 0
              WHEN NOT EXISTS (SELECT FROM pg_stat_wal_receiver) THEN NULL
              WHEN pg_last_wal_replay_lsn() >= pg_last_wal_receive_lsn() THEN 0
              ELSE extract(epoch FROM clock_timestamp() - pg_last_xact_replay_timestamp())
         END::float AS seconds`;

const POOLER_ROUNDS = 3;

export const activity: Activity = {
  ownIdQuery: "SELECT pg_backend_pid() AS id",
  blockersOf: (session, id) => asLogin<OtherSession>(session, BLOCKERS, id),
  async progressOf(session, id) {
    const [row] = await asLogin<ServerProgress>(session, PROGRESS, id);
    return row && { phase: row.phase, share: row.share ?? undefined };
  },
  async cancel(session, id) {
    await asLogin(session, "SELECT pg_cancel_backend($1)", id);
  },
  longTransactions: (session, seconds) => session.query<OtherSession>(LONG_TRANSACTIONS, [seconds]),
  async withTimeLimit(session, select, seconds) {
    await session.execute(`SET LOCAL statement_timeout = ${Math.ceil(seconds * 1000)}`);
    return select;
  },
  sharesSessions,
  isReadOnly: async (session) => (await session.query(READ_ONLY)).length > 0,
  lagOf: async (session) => (await session.query<{ seconds: number | null }>(LAG))[0]?.seconds ?? undefined,
  markTransaction: async (session) =>
    (await session.query<{ id: string }>("SELECT txid_current()::text AS id"))[0]?.id,
  async wasCommitted(session, mark) {
    const [row] = await session.query<{ status: string | null }>("SELECT txid_status($1) AS status", [mark]);
    return row?.status === "committed" || (row?.status === "aborted" ? false : undefined);
  },
  findDebris: (session) => session.query<Debris>(INVALID_INDEXES),
  traceOf,
};

/** A role that after_connect has set may neither see nor stop the sessions of the account that signed in. */
async function asLogin<Row>(session: Session, sql: string, id: number): Promise<Row[]> {
  await session.execute("SET LOCAL ROLE NONE");
  return session.query<Row>(sql, [id]);
}

/**
 * A pooler greets its client with a number of its own making, whatever its mode. In transaction mode, a second
 * client's transaction then either takes the first one's session, or the first comes back to another.
 */
async function sharesSessions(
  first: Session,
  open: Parameters<Activity["sharesSessions"]>[1],
): Promise<boolean> {
  const own = await idOf(first, activity);
  if (own === first.greetedAs) return false;
  return open(async (second) => {
    for (let round = 0; round < POOLER_ROUNDS; round++) {
      await second.execute("BEGIN");
      const isShared = (await idOf(second, activity)) === own || (await idOf(first, activity)) !== own;
      await second.execute("ROLLBACK");
      if (isShared) return true;
    }
    return false;
  });
}
