import { groupBy } from "@/lib/core/group-by";
import { sha256 } from "@/lib/core/hash";
import type { SchemaStatement } from "@/lib/schema/change";
import { qualifiedName, quoteName, quoteText } from "../quote";
import { foreignKeysTo, reactionsOn, rootOf, tablesAbove, tablesFrom } from "./families";
import { linksTo } from "./inheritance";
import { type Link, type Node, type Table, tableId } from "./objects";
import { isAdded, isKept, isRebuilt, type Transition } from "./transition";
import { doBlock } from "./writer";

/** A partition that stays, and that may hold strays: rows which the new bounds give to another. */
export interface Move {
  /** The strays must be out before this link is made. */
  readonly before: Link;
  readonly takeOut: SchemaStatement;
  /** For when every partition is attached. */
  readonly putBack: SchemaStatement;
}

interface Donor {
  readonly link: Link;
  readonly before: Link;
  /** The new partitions that take rows from a default one. */
  readonly rivals: readonly Link[];
}

/** `nodes` are those that are built, in their order. */
export function movesOfStrays(nodes: readonly Node[], transition: Transition): Move[] {
  const links = nodes.filter((node) => node.form === "link").filter(({ bound }) => bound);
  const byParent = groupBy(links, ({ ancestor }) => [tableId(ancestor)]);
  const donors = [...byParent].flatMap(([parent, added]) => donorsOf(parent, added, transition));
  return donors.flatMap((donor) => moveOf(donor, transition));
}

function donorsOf(parent: string, added: readonly Link[], transition: Transition): Donor[] {
  const rivals = added.filter(({ bound }) => bound !== "DEFAULT");
  const donors = added
    .filter((link) => isRebuilt(link.id, transition))
    .map((link) => ({ link, before: link, rivals: link.bound === "DEFAULT" ? rivals : [] }));
  const fallback = linksTo(parent, transition.to).find(({ bound }) => bound === "DEFAULT");
  const [first] = rivals;
  if (first && fallback && !isAdded(fallback.id, transition) && isUnwatched(fallback.parent, transition)) {
    donors.push({ link: fallback, before: first, rivals });
  }
  return donors.filter(({ link }) => isKept(link.parent, transition));
}

/**
 * Whether rows can move with no trigger, rule or foreign key acting on that. A default partition is
 * mostly empty, so these are not dropped for the sake of every new partition.
 */
function isUnwatched(partition: string, transition: Transition): boolean {
  const { from } = transition;
  const family = tablesFrom(rootOf(partition, from), from);
  const holders = [...tablesAbove(partition, from), ...tablesFrom(partition, from)];
  const watchers = [
    ...family.flatMap((table) => reactionsOn(table, from)),
    ...holders.flatMap((table) => foreignKeysTo(table, from)),
  ];
  return !watchers.some(({ id }) => isKept(id, transition));
}

function moveOf(donor: Donor, { to }: Transition): Move[] {
  const { link, before } = donor;
  const [partition, parent] = [to.get(link.parent), to.get(tableId(link.ancestor))];
  if (partition?.form !== "table" || parent?.form !== "table" || partition.server) return [];
  // Not a temporary table, which would take the rows with it if a script failed outside a transaction.
  const shelter = qualifiedName(partition.schema, `signalbox_strays_${sha256(partition.id).slice(0, 6)}`);
  const stored = to.partsOf(parent.id).filter((part) => part.form === "column" && !part.generated);
  const columns = stored.map(({ bareName }) => quoteName(bareName)).join(", ");
  const object = partition.id;
  return [
    {
      before,
      takeOut: { sql: takeOut(donor, parent, shelter, columns), object },
      putBack: { sql: putBack(parent, shelter, columns), object },
    },
  ];
}

/** An empty model of the new partitions makes the server spell out the condition, for any kind of key. */
function takeOut({ link, rivals }: Donor, parent: Table, shelter: string, columns: string): string {
  const models = [link, ...rivals].map(
    ({ bound }, position) =>
      `  CREATE TEMP TABLE signalbox_model_${position} PARTITION OF signalbox_model ${bound};`,
  );
  const find = quoteText(`SELECT EXISTS (SELECT FROM ${link.table} WHERE `);
  const remove = quoteText(`WITH strays AS (DELETE FROM ${link.table} WHERE `);
  const keep = quoteText(` RETURNING ${columns}) INSERT INTO ${shelter} SELECT * FROM strays`);
  return doBlock([
    "DECLARE",
    "  is_stray text;",
    "  has_strays boolean;",
    "BEGIN",
    `  IF NOT EXISTS (SELECT FROM ${link.table}) THEN RETURN; END IF;`,
    // Rows that all fit must not need the right. If any do not, the attachment fails.
    "  IF NOT has_database_privilege(current_database(), 'TEMP') THEN RETURN; END IF;",
    `  CREATE TEMP TABLE signalbox_model (LIKE ${parent.sqlName}) PARTITION BY ${parent.partitionKey};`,
    ...models,
    "  is_stray := 'NOT ' || coalesce(pg_get_partition_constraintdef('signalbox_model_0'::regclass), 'true');",
    `  EXECUTE ${find} || is_stray || ')' INTO has_strays;`,
    "  IF has_strays THEN",
    `    CREATE TABLE ${shelter} AS SELECT ${columns} FROM ${link.table} WITH NO DATA;`,
    `    EXECUTE ${remove} || is_stray || ${keep};`,
    "  END IF;",
    "  DROP TABLE signalbox_model;",
    "END",
  ]);
}

function putBack(parent: Table, shelter: string, columns: string): string {
  return doBlock([
    "BEGIN",
    `  IF to_regclass(${quoteText(shelter)}) IS NOT NULL THEN`,
    `    INSERT INTO ${parent.sqlName} (${columns}) OVERRIDING SYSTEM VALUE SELECT * FROM ${shelter};`,
    `    DROP TABLE ${shelter};`,
    "  END IF;",
    "END",
  ]);
}
