import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { parse } from "yaml";
import { compareSnapshots } from "@/lib/schema/compare";
import { createSchema, sqlOf } from "./schema-database";

/**
 * The cases in diff-cases/, where each file maps a case's name to these fields:
 *
 *   from, to   the two schemas; `both` is loaded ahead of each, and `after` after each
 *   rows       loaded into `from` before the migration
 *   check      a query whose answer must afterwards be `is`
 *   fails      part of the error that the migration must fail with
 *   destroys   what its statements must say that they destroy; by default, nothing
 *   renames    old names and new ones, to be taken as renames
 *   avoids     text that no statement may hold
 *   needs      the flavour or the lowest major version that can load it
 */
export function diffCases(dialect) {
  const folder = join(import.meta.dirname, "diff-cases", dialect);
  return readdirSync(folder).flatMap((file) => {
    const cases = Object.entries(parse(readFileSync(join(folder, file), "utf8")));
    return cases.map(([name, fields]) => ({ name: `${file.replace(".yml", "")}: ${name}`, ...fields }));
  });
}

/** All in one database, so that each schema is also dropped whole, and the first is built from nothing. */
export async function runDiffCase(server, diffCase, skip) {
  const { both = "", from = "", to = "", after = "", rows = "", needs, fails, check } = diffCase;
  const database = await createSchema(server);
  if (needs && !meets((await database.read()).server, needs)) skip();
  const wanted = await database.sketch([both, to, after].join(";\n"));
  await database.load([both, from, after, rows].join(";\n"));
  const present = await database.read();
  expect(compareSnapshots(present, wanted)).not.toEqual([]);

  const renames = Object.entries(diffCase.renames ?? {}).map(([old, name]) => ({ from: old, to: name }));
  if (fails) {
    const error = await database
      .run(database.engine.migrate(present, wanted, { renames }))
      .catch((thrown) => thrown);
    expect(error?.cause.message).toContain(fails);
  } else {
    const statements = await database.migrate(present, wanted, { renames });
    expect(statements.flatMap(({ destroys }) => destroys ?? [])).toEqual(diffCase.destroys ?? []);
    for (const text of diffCase.avoids ?? []) expect(sqlOf(statements)).not.toContain(text);
  }
  if (check) expect(await database.answer(check)).toBe(String(diffCase.is));

  await database.clear(fails ? await database.read() : wanted);
  await database.migrate(database.engine.empty(present), present);
}

function meets({ flavour, version }, needs) {
  return flavour === needs || Number.parseInt(version, 10) >= needs;
}
