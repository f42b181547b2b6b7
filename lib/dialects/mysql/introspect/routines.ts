import { groupBy } from "@/lib/core/group-by";
import type { Program } from "../ddl/objects";
import type { Catalog } from "./catalog";
import { toProgram } from "./program";
import { showCreate } from "./show-create";

const ROUTINES = `
  SELECT LOWER(routine_type) AS kind, routine_name AS name
  FROM information_schema.routines
  WHERE routine_schema = DATABASE()
  ORDER BY 1, 2`;

export async function readRoutines(catalog: Catalog): Promise<Program[]> {
  const rows = await catalog.session.query<{ kind: string; name: string }>(ROUTINES);
  const programs: Program[] = [];
  for (const [kind, routines] of groupBy(rows, (row) => [row.kind])) {
    const names = routines.map(({ name }) => name);
    if (kind === "function" || kind === "procedure") {
      for (const shown of await showCreate(catalog, kind, names))
        programs.push(toProgram(kind, shown, catalog));
    } else {
      const reason = "Signalbox does not read objects of this kind.";
      catalog.notCompared.push(...names.map((name) => ({ kind, name, reason })));
    }
  }
  return programs;
}
