import type { Session } from "@/lib/connections/session";

/** What the sessions of a live database are doing. */
export interface Activity {
  /** Gives the server's number for a session, as `id`. */
  readonly ownIdQuery: string;
  /** Those that keep the session with this number waiting. */
  blockersOf(session: Session, id: number): Promise<OtherSession[]>;
  progressOf(session: Session, id: number): Promise<ServerProgress | undefined>;
  /** Stops its statement, and leaves the session. */
  cancel(session: Session, id: number): Promise<void>;
  /** Of this database, and open for at least so long. */
  longTransactions(session: Session, seconds: number): Promise<OtherSession[]>;
  /** Ends each later statement of this session's transaction at the limit. It gives the statement to send. */
  withTimeLimit(session: Session, select: string, seconds: number): Promise<string>;
  /** Whether a pooler in between gives one client's session to another. `open` lends a further session. */
  sharesSessions(
    session: Session,
    open: <Result>(work: (session: Session) => Promise<Result>) => Promise<Result>,
  ): Promise<boolean>;
  /** Whether it is a replica, or is set to take no writes. */
  isReadOnly(session: Session): Promise<boolean>;
  /** How many seconds a replica is behind. Undefined if it does not follow its primary now. */
  lagOf(session: Session): Promise<number | undefined>;
  /** A name for the open transaction, where the server can later say what became of it. */
  markTransaction(session: Session): Promise<string | undefined>;
  wasCommitted(session: Session, mark: string): Promise<boolean | undefined>;
  /** What failed index builds have left. */
  findDebris(session: Session): Promise<Debris[]>;
  /** What the catalog says of the object that this DDL changes. Undefined for a statement that leaves no such trace. */
  traceOf(session: Session, sql: string): Promise<string | undefined>;
}

export async function idOf(session: Session, { ownIdQuery }: Activity): Promise<number> {
  const [row] = await session.query<{ id: number | string }>(ownIdQuery);
  return Number(row?.id);
}

/** Without its statement, which may hold data that the reader has no right to. */
export interface OtherSession {
  readonly id: number;
  readonly user: string;
  /** The application's name or address. */
  readonly client: string;
  readonly state: string;
  /** How long its transaction has been open. */
  readonly seconds: number;
}

export interface ServerProgress {
  readonly phase: string;
  /** Of this phase, from 0 to 1. */
  readonly share?: number;
}

export interface Debris {
  /** Both are bare. */
  readonly name: string;
  readonly table: string;
  /** The statement that removes it. */
  readonly removal: string;
}
