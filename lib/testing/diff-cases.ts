import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { afterAll, expect } from "vitest";
import { parse } from "yaml";
import { compareSnapshots } from "@/lib/schema/compare";
import { createLastingDatabase } from "./databases";
import { openSchema, sqlOf } from "./schema-database";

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
 *   needs      the flavour or the lowest major version that can load it, or both, as in `MySQL 8`
 */
export function diffCases(dialect) {
  const folder = join(import.meta.dirname, "diff-cases", dialect);
  return readdirSync(folder).flatMap((file) => {
    const cases = Object.entries(parse(readFileSync(join(folder, file), "utf8")));
    return cases.map(([name, fields]) => ({ name: `${file.replace(".yml", "")}: ${name}`, ...fields }));
  });
}

/**
 * Gives the function that runs a case in the calling suite. A new database and its first session cost as much as
 * a case does, so a case that passes hands its own on to the next, if that reads as a new one after being cleared.
 */
export function useDiffCases(server) {
  let spare: Awaited<ReturnType<typeof openBlank>> | undefined;
  afterAll(() => spare?.discard());

  return async (diffCase, skip) => {
    const lent = spare ?? (await openBlank(server));
    spare = undefined;
    try {
      if (diffCase.needs && !meets(lent.blank.server, diffCase.needs)) {
        spare = lent;
        skip();
      }
      await runDiffCase(lent.database, diffCase);
      if (isDeepStrictEqual(await lent.database.read(), lent.blank)) spare = lent;
    } finally {
      if (spare !== lent) await lent.discard();
    }
  };
}

async function openBlank(server) {
  const database = await openSchema(await createLastingDatabase(server));
  return { database, blank: await database.read(), discard: () => database.close().then(database.drop) };
}

/** All in one database, so that each schema is also dropped whole, and the first is built from nothing. */
async function runDiffCase(database, diffCase) {
  const { both = "", from = "", to = "", after = "", rows = "", fails, check } = diffCase;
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
  await database.clear(present);
}

function meets({ flavour, version }, needs) {
  const isMet = (need) => flavour === need || Number.parseInt(version, 10) >= Number(need);
  return String(needs).split(" ").every(isMet);
}
