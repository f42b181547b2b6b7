import { groupBy } from "@/lib/core/group-by";
import { type Program, tableId } from "../ddl/objects";
import { quoteName } from "../quote";
import { type Catalog, relationsOfType } from "./catalog";
import { toProgram } from "./program";
import { showCreate } from "./show-create";
import { NAME, QUOTED, unquoteName } from "./syntax";

const COLUMNS = `
  SELECT table_name AS view, column_name AS name, CAST(column_type AS CHAR) AS type, is_nullable AS nullable
  FROM information_schema.columns
  WHERE table_schema = DATABASE() AND table_name IN (?)
  ORDER BY ordinal_position`;

type ColumnRow = Readonly<Record<"view" | "name" | "type" | "nullable", string>>;

/** A name that stands where a table or a function can, and so is not a column or its alias. */
const SOURCE = new RegExp(`(?:(?:from|join) \\(*|,\\(*)(${NAME})(?!\\.)|(${NAME})\\(|${QUOTED}`, "gis");

export async function readViews(catalog: Catalog): Promise<Program[]> {
  const names = relationsOfType(catalog, "VIEW");
  if (names.length === 0) return [];
  const columns = groupBy(await catalog.session.query<ColumnRow>(COLUMNS, [names]), ({ view }) => [view]);

  return [...(await showCreate(catalog, "view", names))].map((shown) => {
    const view = toProgram("view", shown, catalog);
    const own = columns.get(view.name) ?? [];
    return {
      ...view,
      dependsOn: sourcesOf(view, catalog),
      columns: own.map(({ name, type, nullable }) => ({ name, type, nullable: nullable === "YES" })),
    };
  });
}

/** The server keeps no list of what a view reads. */
function sourcesOf({ text }: Program, { relations }: Catalog): string[] {
  const ids = [...text.matchAll(SOURCE)].flatMap(([, relation, routine]) => {
    if (routine) return [`function:${routine}`];
    const name = unquoteName(relation ?? "");
    if (!relations.has(name)) return [];
    return [relations.get(name) === "VIEW" ? `view:${quoteName(name)}` : tableId(name)];
  });
  return [...new Set(ids)];
}
