import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createDatabase } from "@/lib/testing/databases";
import { DIALECTS, runWithClient } from "@/lib/testing/programs";
import { comment } from "./comment";
import { dialects } from "./dialects";

const AWKWARD = [..."'\"`\\;$%_?:#. \t\n\r\u001aé表Aa1", "--", "/*", "*/", "$$", "\\.", "select"];
const pieces = (more, maxLength) =>
  fc.string({ unit: fc.constantFrom(...AWKWARD, ...more), minLength: 1, maxLength });

/** The settings that change what a backslash or a double quote means. */
const MODES = {
  postgres: ["SET standard_conforming_strings = on", "SET standard_conforming_strings = off"],
  mysql: ["SET sql_mode = ''", "SET sql_mode = 'NO_BACKSLASH_ESCAPES,ANSI_QUOTES'"],
};

describe.each(DIALECTS)("on %s", (name) => {
  const { quoteName, quoteText, split, client } = dialects[name];
  const texts = fc.sample(pieces(name === "mysql" ? ["😀", "\0"] : ["😀"], 12), { seed: 1, numRuns: 300 });

  test("the server reads a literal as the text, whatever its settings", async () => {
    const { pool } = await createDatabase(name);
    await pool.pin(async (session) => {
      for (const mode of MODES[name]) {
        await session.execute(mode);
        for (const text of texts)
          expect(await session.query(`SELECT ${quoteText(text)} AS text`)).toEqual([{ text }]);
      }
    });
  });

  test("names, literals and comments pass through our splitter and the vendor's client unchanged", async () => {
    // MySQL has no name that ends in a space, and its client drops a carriage return before a line's end.
    const isAllowed = (text) => name === "postgres" || !/\s$|\r\n/.test(text);
    const names = fc.sample(pieces([], 8).filter(isAllowed), { seed: 1, numRuns: 100 });
    const columns = names.map((text, index) => `${index}${text}`);
    const statements = [
      `CREATE TABLE t (${columns.map((column) => `${quoteName(column)} text`)})`,
      `INSERT INTO t VALUES (${texts.slice(0, columns.length).map(quoteText)})`,
    ];
    const script = [...texts.map((text) => comment(text)), ...statements.map((sql) => client.terminate(sql))];
    expect(split({ sql: script.join("\n"), file: "" }).map(({ sql }) => sql)).toEqual(statements);

    const { address, query, pool } = await createDatabase(name);
    const session = (await pool.look(dialects[name].settings.capture)).map((sql) => client.terminate(sql));
    const ran = await runWithClient(address, [...client.preamble, ...session, ...script].join("\n"));
    expect(ran.code, ran.err).toBe(0);
    const [row] = await query("SELECT * FROM t");
    expect(row).toEqual(Object.fromEntries(columns.map((column, index) => [column, texts[index]])));
  });
});

test.runIf(DIALECTS.includes("postgres"))("every keyword of PostgreSQL is a name once quoted", async () => {
  const { query, execute } = await createDatabase("postgres");
  const words = (await query("SELECT word FROM pg_get_keywords()")).map(({ word }) => word);
  const names = words.map(dialects.postgres.quoteName);
  await execute(`CREATE TABLE t (${names.map((name) => `${name} int`)})`, "INSERT INTO t DEFAULT VALUES");
  const nulls = Object.fromEntries(words.map((word) => [word, null]));
  expect(await query(`SELECT ${names} FROM t`)).toEqual([nulls]);
});
