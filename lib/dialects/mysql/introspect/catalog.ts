import type { Session } from "@/lib/connections/session";
import type { NotCompared, Omissions, ServerVersion } from "@/lib/schema/snapshot";
import type { Collation } from "../ddl/objects";

/** What each reader works with. */
export interface Catalog {
  readonly session: Session;
  readonly server: ServerVersion;
  readonly database: string;
  readonly omissions: Omissions;
  /** The names of the tables, views and sequences, each with its type as information_schema gives it. */
  readonly relations: ReadonlyMap<string, string>;
  /** Each character set's usual collation. */
  readonly charsets: ReadonlyMap<string, string>;
  /** Readers add what they meet and cannot model. */
  readonly notCompared: NotCompared[];
}

export function relationsOfType({ relations }: Catalog, ...types: readonly string[]): string[] {
  return [...relations].filter(([, type]) => types.includes(type)).map(([name]) => name);
}

/** A collation, of which the server prints the name, the character set, or both. */
export function collationOf(catalog: Catalog, charset?: string, name?: string): Collation | undefined {
  const known = name ?? catalog.charsets.get(charset ?? "");
  return known === undefined ? undefined : { charset: charset ?? known.replace(/_.*/, ""), name: known };
}
