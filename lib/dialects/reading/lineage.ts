import type { TableOutline } from "@/lib/schema/outline";
import type { Phrase, SqlName } from "./phrase";
import { rowWrites } from "./row-writes";
import { readAlterTable, tableCreated, tablesDropped, tablesRenamed } from "./table-ddl";
import { tablesMentioned } from "./table-mentions";

/** A table as it was before the script began. */
export type Origin = Pick<TableOutline, "name" | "sqlName" | "holdsRows">;

interface Tracked {
  readonly name: SqlName;
  readonly origins: Set<Origin>;
}

/**
 * Follows tables through a script, to tell which hold rows from before it and where those rows came
 * from. Where a name could mean several tables it means them all, so a doubt counts as rows.
 */
export class Lineage {
  readonly #byBareName = new Map<string, Tracked[]>();

  constructor(tables: readonly TableOutline[]) {
    for (const table of tables) {
      const qualifier = table.name.slice(0, -table.bareName.length - 1) || undefined;
      this.#add({ name: { qualifier, bare: table.bareName }, origins: new Set([table]) });
    }
  }

  knows(name: SqlName): boolean {
    return this.#find(name).length > 0;
  }

  /** None for a table that the script itself made and filled. */
  originsOf(name: SqlName): Origin[] {
    return [...new Set(this.#find(name).flatMap(({ origins }) => [...origins]))];
  }

  follow(phrase: Phrase): void {
    const created = tableCreated(phrase);
    if (created && !this.knows(created)) this.#add({ name: created, origins: new Set() });

    const filled = rowWrites(phrase).filter(({ verb }) => verb !== "DELETE");
    this.#pour(tablesMentioned(phrase), [created, ...filled.map(({ table }) => table)]);
    this.#followPartitions(phrase);

    for (const name of tablesDropped(phrase)) this.#take(name);
    for (const { from, to } of tablesRenamed(phrase)) {
      const stranger = { name: from.bare, sqlName: from.bare, holdsRows: true };
      const origins = new Set(this.knows(from) ? this.originsOf(from) : [stranger]);
      const old = this.#take(from);
      this.#add({ name: { qualifier: to.qualifier ?? old?.name.qualifier, bare: to.bare }, origins });
    }
  }

  /** Time passes, and the application writes to every table. */
  fillAll(): void {
    for (const { name, origins } of [...this.#byBareName.values()].flat()) {
      if (origins.size === 0) origins.add({ name: name.bare, sqlName: name.bare, holdsRows: true });
    }
  }

  #followPartitions(phrase: Phrase): void {
    const alter = readAlterTable(phrase);
    for (const action of alter?.actions ?? []) {
      const partition = action.after("ATTACH PARTITION")?.nameAt();
      if (partition) this.#pour([partition], [alter?.table]);
    }
  }

  #pour(from: readonly SqlName[], into: readonly (SqlName | undefined)[]): void {
    for (const table of into.flatMap((name) => (name ? this.#find(name) : []))) {
      for (const origin of from.flatMap((name) => this.originsOf(name))) table.origins.add(origin);
    }
  }

  #find({ qualifier, bare }: SqlName): Tracked[] {
    if (qualifier?.toLowerCase() === "information_schema") return [];
    const mayBe = (other: string | undefined) =>
      !qualifier || !other || other.toLowerCase() === qualifier.toLowerCase();
    return (this.#byBareName.get(bare.toLowerCase()) ?? []).filter(({ name }) => mayBe(name.qualifier));
  }

  #add(table: Tracked): void {
    const key = table.name.bare.toLowerCase();
    this.#byBareName.set(key, [...(this.#byBareName.get(key) ?? []), table]);
  }

  /** Forgets a table, if the name can mean only one. */
  #take(name: SqlName | undefined): Tracked | undefined {
    const [table, another] = name ? this.#find(name) : [];
    if (!table || another) return undefined;
    const key = table.name.bare.toLowerCase();
    this.#byBareName.set(key, this.#byBareName.get(key)?.filter((other) => other !== table) ?? []);
    return table;
  }
}
