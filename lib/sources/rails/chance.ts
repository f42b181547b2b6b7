import type { Phrase, SqlName } from "@/lib/dialects/reading/phrase";
import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { readAlterTable, tableCreated } from "@/lib/dialects/reading/table-ddl";
import type { TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";

const BY_CHANCE = /\b(?:rand|random\w*|gen_random_\w+|uuid|uuid_short|uuidv\d|uuid_generate_v[14]\w*)\s*\(/i;

/** Notes the tables in which scratch has drawn values by chance, such as UUIDs. The target will draw others. */
export class Chance {
  /** The columns with such a default, by table. All names here are bare, and in lower case. */
  readonly #defaults = new Map<string, string[]>();
  readonly #insertedInto = new Set<string>();
  readonly #drawn = new Set<string>();

  constructor(schema: Snapshot, tables: readonly TableOutline[]) {
    const names = new Map(tables.map(({ id, bareName }) => [id, bareName.toLowerCase()]));
    for (const { kind, name, definition, parent = "" } of schema.objects) {
      const table = names.get(parent);
      if (table && kind === "column" && BY_CHANCE.test(definition))
        this.#addDefault(table, name.replace(/^.*\./, ""));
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
      if (verb === "DEFINE") for (const column of columnsDrawing(sql)) this.#addDefault(name, column);

      const hasRows = this.#insertedInto.has(name) || isCopied(table);
      const usesDefault = verb === "INSERT" && this.#leavesOutDefault(name, sql);
      if (hasRows && (draws || usesDefault)) this.#drawn.add(name);
    }
  }

  #addDefault(table: string, column: string): void {
    this.#defaults.set(table, [...(this.#defaults.get(table) ?? []), column.toLowerCase()]);
  }

  #leavesOutDefault(table: string, insert: string): boolean {
    const given: string[] = /\(.*?\)/s.exec(insert.toLowerCase())?.[0].match(/\w+/g) ?? [];
    return (this.#defaults.get(table) ?? []).some((column) => !given.includes(column));
  }
}

/** One whose name cannot be told is given as empty, and so is in no INSERT. */
function columnsDrawing(ddl: string): string[] {
  const clauses = ddl.replace(/^CREATE[^(]*\(/i, "").split(",");
  const opening = /^(?:.*\b(?:ADD|ALTER|MODIFY)(?: COLUMN)? )?\W*(\w+)/is;
  return clauses.filter((clause) => BY_CHANCE.test(clause)).map((clause) => opening.exec(clause)?.[1] ?? "");
}
