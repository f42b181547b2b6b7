import type { PinnedSession, Session } from "@/lib/connections/session";

export type ValueKind =
  | "integer"
  | "decimal"
  | "float"
  | "boolean"
  | "text"
  | "binary"
  | "date"
  | "time"
  | "timestamp"
  | "instant"
  | "json"
  | "uuid"
  | "other";

/** A column's type in terms that all engines share. */
export interface PortableType {
  readonly kind: ValueKind;
  /** The bytes of a number that has a sign, the digits of a decimal, or the length of a text. */
  readonly size?: number;
  readonly scale?: number;
}

export interface TransferColumn extends PortableType {
  readonly name: string;
  /** As its own engine writes it. */
  readonly type: string;
  readonly isNullable: boolean;
  readonly isKey: boolean;
  /** A counter gives it its values. */
  readonly isNumbered: boolean;
  readonly isGenerated: boolean;
  /** Whether any database of its engine has that type. */
  readonly isBuiltIn: boolean;
}

export interface TransferTable {
  readonly sqlName: string;
  readonly columns: readonly TransferColumn[];
}

/** Each value as text: bytes in hexadecimal, a truth as 1 or 0, and an instant in UTC. */
export type TextRow = readonly (string | null)[];

/** Moving rows between databases, of one engine or of two. */
export interface Transfer {
  /** Settings under which values are read exactly, and one that does not fit is refused. */
  readonly settings: readonly string[];
  /** Opens a transaction that cannot write, and sees all tables as of one moment. */
  readonly beginSnapshot: readonly string[];
  /** Its key's columns come first, in their order. */
  describe(session: Session, sqlName: string): Promise<TransferColumn[]>;
  typeFor(column: TransferColumn): string;
  /** What follows the type of a column that a counter fills. */
  readonly numbering: string;
  literal(column: TransferColumn, text: string): string;
  /** `clauses` follow the table's name. */
  read(session: PinnedSession, table: TransferTable, clauses: string): Promise<TextRow[]>;
  /** It gives the rows as they were stored, where the server can say so at once. */
  insert(
    session: PinnedSession,
    table: TransferTable,
    rows: readonly TextRow[],
  ): Promise<TextRow[] | undefined>;
  /** The last number that its counter has given, if that can be read. */
  lastNumber(session: Session, sqlName: string, column: string): Promise<string | undefined>;
  /** Moves the counter past this number and all the rows. It never moves it back. */
  numberAfter(session: Session, sqlName: string, column: string, last: string): Promise<void>;
}

export type Encryption = "random" | "deterministic";

/** One table of a copy, as its plan holds it. */
export interface TableCopy {
  /** The name of the target that it is read from. */
  readonly source: string;
  /** For people. */
  readonly name: string;
  readonly from: string;
  readonly to: string;
  /** How many of its columns are not copied, since the target generates them. */
  readonly passedOver?: number;
  readonly columns: readonly {
    readonly name: string;
    readonly type: string;
    readonly encryption?: Encryption;
  }[];
}
