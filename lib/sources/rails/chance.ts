import type { Phrase, SqlName } from "@/lib/dialects/reading/phrase";
import { readAlterTable, tableCreated } from "@/lib/dialects/reading/table-ddl";
import { rowWrites } from "@/lib/dialects/reading/table-mentions";
import type { TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";

const BY_CHANCE = /\b(?:rand|random\w*|gen_random_\w+|uuid|uuid_short|uuidv\d|uuid_generate_v[14]\w*)\s*\(/i;

/** Notes the tables in which scratch has drawn values by chance, such as UUIDs. The target will draw others. */
export class Chance {
  /** All three hold bare names in lower case. */
  readonly #hasRandomDefault = new Set<string>();
  readonly #insertedInto = new Set<string>();
  readonly #drawn = new Set<string>();

  constructor(schema: Snapshot, tables: readonly TableOutline[]) {
    const names = new Map(tables.map(({ id, bareName }) => [id, bareName.toLowerCase()]));
    for (const { kind, definition, parent = "" } of schema.objects) {
      const table = names.get(parent);
      if (table && kind === "column" && BY_CHANCE.test(definition)) this.#hasRandomDefault.add(table);
    }
  }

  hasDrawnIn({ bare }: SqlName): boolean {
    return this.#drawn.has(bare.toLowerCase());
  }

  follow(phrase: Phrase, sql: string, isCopied: (table: SqlName) => boolean): void {
    const draws = BY_CHANCE.test(sql);
    const defined = tableCreated(phrase) ?? readAlterTable(phrase)?.table;
    const writes = [...rowWrites(phrase), { verb: "DEFINE", table: defined }];
    for (const { verb, table } of writes) {
      if (!table || verb === "DELETE") continue;
      const name = table.bare.toLowerCase();
      if (verb === "INSERT") this.#insertedInto.add(name);
      if (verb === "DEFINE" && draws) this.#hasRandomDefault.add(name);

      const hasRows = this.#insertedInto.has(name) || isCopied(table);
      const usesDefault = verb === "INSERT" && this.#hasRandomDefault.has(name);
      if (hasRows && (draws || usesDefault)) this.#drawn.add(name);
    }
  }
}
