import { declareColumn, mayBeMisprinted } from "../ddl/column";
import { type Collation, type Column, partId, tableId } from "../ddl/objects";
import { type Catalog, collationOf } from "./catalog";
import { withoutOwnName } from "./own-name";
import { NAME, TEXT, unquoteName, withoutQuoted } from "./syntax";

const TYPE = `\\w+(?:\\((?:${TEXT}|[^')])*\\))?(?: unsigned| zerofill| /\\*.*?\\*/(?<=COMPRESSED\\*/|5\\.3 \\*/))*`;
const COLUMN = new RegExp(`^(${NAME}) (${TYPE})(?: CHARACTER SET (\\w+))?(?: COLLATE (\\w+))? ?(.*)$`, "s");
const HOLDS_TEXT = /^((var)?char|(tiny|medium|long)?text|enum|set)\b/;

export function parseColumn(
  clause: string,
  table: string,
  ofTable: Collation,
  catalog: Catalog,
): Column | undefined {
  const [, quoted, type = "", charset, collate, rest = ""] = COLUMN.exec(clause) ?? [];
  if (!quoted) return undefined;
  const bareName = unquoteName(quoted);
  const keywords = withoutQuoted(rest);
  const parent = tableId(table);
  const column: Omit<Column, "definition"> = {
    form: "column",
    id: partId("column", table, bareName),
    kind: "column",
    name: `${table}.${bareName}`,
    bareName,
    parent,
    dependsOn: [parent],
    // MariaDB marks the old storage format of times, which is no part of the schema.
    type: type.replace(" /* mariadb-5.3 */", ""),
    collation: HOLDS_TEXT.test(type) ? (collationOf(catalog, charset, collate) ?? ofTable) : undefined,
    attributes: withoutOwnName(rest, catalog),
    nullable: !/(^|VIRTUAL |STORED )NOT NULL/.test(keywords),
    generated: generationOf(keywords),
  };
  noteUnprintable(column, catalog);
  return { ...column, definition: declareColumn(column) };
}

function generationOf(keywords: string): Column["generated"] {
  if (!keywords.startsWith("GENERATED ALWAYS AS (")) return undefined;
  return /\) VIRTUAL\b/.test(keywords) ? "virtual" : "stored";
}

function noteUnprintable(column: Omit<Column, "definition">, catalog: Catalog): void {
  if (!mayBeMisprinted(column)) return;
  catalog.notCompared.push({
    kind: "column",
    name: column.name,
    reason: "The server prints ? for any four-byte character in its default or its members.",
  });
}
