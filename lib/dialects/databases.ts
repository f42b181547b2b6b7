import type { Creation } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";

/** Making and removing whole databases. */
export interface Databases {
  /** The database to connect to meanwhile. Empty where none is needed. */
  readonly lobby: string;
  exists(session: Session, name: string): Promise<boolean>;
  list(session: Session, kind: "databases" | "schemas"): Promise<string[]>;
  create(session: Session, name: string, creation: Creation): Promise<void>;
  /** Without `force`, it fails while others are connected, where the server can tell. */
  drop(session: Session, name: string, options?: { readonly force: boolean }): Promise<void>;
}
