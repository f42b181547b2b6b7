import { groupBy } from "@/lib/core/group-by";
import { schemaRenamed, sequenceRenamed } from "@/lib/dialects/reading/other-renames";
import type { Phrase, SqlName } from "@/lib/dialects/reading/phrase";
import { readAlterTable, tableCreated, tablesDropped, tablesRenamed } from "@/lib/dialects/reading/table-ddl";
import { columnAdded, columnDropped, columnRenamed } from "@/lib/dialects/reading/table-parts";
import type { SchemaObject } from "@/lib/schema/snapshot";

/** A name, and what bears it now. What the script itself made has no origin. */
export interface Bearer {
  readonly name: SqlName;
  readonly origin?: SchemaObject;
  /** Of a table. */
  readonly columns: Names;
}

/** The tables and sequences of a database, or the columns of a table. */
export class Names {
  readonly #byBareName: Map<string, Bearer[]>;

  constructor(bearers: readonly Bearer[] = []) {
    this.#byBareName = groupBy(bearers, ({ name }) => [name.bare.toLowerCase()]);
  }

  get all(): Bearer[] {
    return [...this.#byBareName.values()].flat();
  }

  /** Where a name without a schema could mean several, it means the first. */
  find(wanted: SqlName): Bearer | undefined {
    const { qualifier, bare } = wanted;
    const candidates = this.#namesakesOf(wanted).filter(
      ({ name }) => !qualifier || !name.qualifier || isAlike(name.qualifier, qualifier),
    );
    return candidates.find(({ name }) => name.bare === bare) ?? candidates[0];
  }

  take(name: SqlName | undefined): Bearer | undefined {
    const bearer = name && this.find(name);
    if (!bearer) return undefined;
    const others = this.#namesakesOf(name).filter((other) => other !== bearer);
    this.#byBareName.set(name.bare.toLowerCase(), others);
    return bearer;
  }

  put(bearer: Bearer): void {
    this.#byBareName.set(bearer.name.bare.toLowerCase(), [bearer, ...this.#namesakesOf(bearer.name)]);
  }

  create(name: SqlName | undefined, { ifAbsent }: { ifAbsent: boolean }): void {
    if (name && !(ifAbsent && this.find(name))) this.put({ name, columns: new Names() });
  }

  #namesakesOf({ bare }: SqlName): Bearer[] {
    return this.#byBareName.get(bare.toLowerCase()) ?? [];
  }
}

/** Changes the names as the statement does. */
export function follow(relations: Names, phrase: Phrase): void {
  relations.create(tableCreated(phrase), { ifAbsent: phrase.has("IF NOT EXISTS") });
  for (const name of tablesDropped(phrase)) relations.take(name);

  const { table, actions = [] } = readAlterTable(phrase) ?? {};
  const altered = table && relations.find(table);
  if (altered) followColumns(altered.columns, actions);

  for (const { from, to } of [...tablesRenamed(phrase), ...sequenceRenamed(phrase)]) {
    const bearer = relations.take(from);
    if (bearer)
      relations.put({ ...bearer, name: { ...to, qualifier: to.qualifier ?? bearer.name.qualifier } });
  }
  for (const { from, to } of schemaRenamed(phrase)) {
    const residents = relations.all.filter(({ name }) => isAlike(name.qualifier ?? "", from.bare));
    for (const resident of residents) {
      relations.take(resident.name);
      relations.put({ ...resident, name: { ...resident.name, qualifier: to.bare } });
    }
  }
}

/** The actions of one statement happen at once, so that MySQL can swap two names. */
function followColumns(columns: Names, actions: readonly Phrase[]): void {
  const named = (bare: string | undefined) => (bare === undefined ? undefined : { bare });
  for (const action of actions) columns.take(named(columnDropped(action)?.name));
  const renamed = actions.flatMap((action) => {
    const { from, to } = columnRenamed(action) ?? {};
    const bearer = columns.take(named(from));
    return bearer && to ? { ...bearer, name: { bare: to } } : [];
  });
  for (const bearer of renamed) columns.put(bearer);
  for (const action of actions) columns.create(named(columnAdded(action)?.name), { ifAbsent: true });
}

function isAlike(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
}
