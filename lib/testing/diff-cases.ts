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

export async function runDiffCase(server, diffCase, skip) {
  const { both = "", from = "", to = "", after = "", rows = "", needs, fails, check } = diffCase;
  const [actual, model] = await Promise.all([createSchema(server), createSchema(server)]);
  if (needs && !meets((await actual.read()).server, needs)) skip();
  await Promise.all([
    actual.load([both, from, after, rows].join(";\n")),
    model.load([both, to, after].join(";\n")),
  ]);

  const [present, wanted] = await Promise.all([actual.read(), model.read()]);
  expect(compareSnapshots(present, wanted)).not.toEqual([]);
  const renames = Object.entries(diffCase.renames ?? {}).map(([old, name]) => ({ from: old, to: name }));
  if (fails) {
    const statements = actual.engine.migrate(present, wanted, { renames });
    const error = await actual.run(statements).catch((thrown) => thrown);
    expect(error?.cause.message).toContain(fails);
  } else {
    const statements = await actual.migrate(present, wanted, { renames });
    expect(statements.flatMap(({ destroys }) => destroys ?? [])).toEqual(diffCase.destroys ?? []);
    for (const text of diffCase.avoids ?? []) expect(sqlOf(statements)).not.toContain(text);
  }
  if (check) expect(await actual.answer(check)).toBe(String(diffCase.is));

  // Either schema must also be able to go altogether, and to come from nothing.
  const blank = model.engine.empty(wanted);
  await model.run(model.engine.migrate(wanted, blank));
  await model.migrate(blank, present);
}

function meets({ flavour, version }, needs) {
  return flavour === needs || Number.parseInt(version, 10) >= needs;
}
