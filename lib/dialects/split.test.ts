import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { attempt } from "@/lib/testing/attempt";
import { dialects } from "./dialects";
import { tokenAt } from "./lexer";

/** Whole statements, each with a semicolon or a quote where it could mislead. */
const STATEMENTS = {
  postgres: [
    "SELECT 'a;''b', \"c;\"\"d\", E'\\';', '\\'",
    "SELECT $$;$$, $x$ $$; $x$, a$b",
    "SELECT /* ; /* nested; */ ' */ 1 -- ;'\n+ 2",
    "CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)",
    "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2; END",
    "BEGIN",
  ],
  mysql: [
    "SELECT 'a\\';', \"b;\", `c;``d`",
    "SELECT 1 # ;'\n--1",
    "/*!40101 SET NAMES utf8mb4 */",
    "CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT IF(1, 2, 3); END IF; l: LOOP LEAVE l; END LOOP; END",
    "/*!50003 CREATE*/ /*!50017 DEFINER=`a`@`b`*/ /*!50003 TRIGGER t AFTER INSERT ON a FOR EACH ROW BEGIN DO 1; END */",
    "CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW SET NEW.end = CASE WHEN 1 THEN 2 END",
    "BEGIN",
  ],
};

describe.each(["postgres", "mysql"])("splitting for %s", (name) => {
  const { split, client, lexerRules } = dialects[name];
  const sqlOf = (sql) => split({ sql, file: "file.sql" }).map((statement) => statement.sql);

  test("gives back the statements that were joined, bare or as a bundle writes them", () => {
    const gap = fc.constantFrom("\n", "\n\n", "\n-- it's; a comment\n", "\n/* ; */\n", "\n;\n");
    const script = fc.array(fc.tuple(fc.constantFrom(...STATEMENTS[name]), gap, fc.boolean()), {
      maxLength: 8,
    });
    const property = fc.property(script, (parts) => {
      const text = parts
        .map(([sql, after, isBare]) => (isBare ? `${sql};` : client.terminate(sql)) + after)
        .join("");
      expect(sqlOf(text)).toEqual(parts.map(([sql]) => sql));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("loses nothing of any text to its lexer, and splits it or says where it cannot", () => {
    const unit = fc.constantFrom(
      ..."'\"`\\;()$# \na",
      "--",
      "/*",
      "*/",
      "/*!1",
      "$$",
      "E'",
      "BEGIN ",
      "END ",
    );
    const property = fc.property(fc.string({ unit, maxLength: 20 }), (sql) => {
      let read = "";
      while (read.length < sql.length) read += tokenAt(sql, read.length, lexerRules).text;
      expect(read).toBe(sql);
      const statements = attempt(() => sqlOf(sql), /^file.sql:\d+: /) ?? [];
      // Left to the server to reject: two minus signs at the end, and a /*! whose end a line comment swallows.
      const whole = statements.filter((statement) => !/--$|\/\*!(?!.*\*\/)/s.test(statement));
      for (const statement of whole) expect(sqlOf(statement)).toEqual([statement]);
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  test("counts lines, and needs no last semicolon", () => {
    expect(split({ sql: "-- one\nSELECT\n1;\n\nSELECT 2 -- end", file: "" })).toEqual([
      { sql: "SELECT\n1", line: 2 },
      { sql: "SELECT 2", line: 5 },
    ]);
  });

  test.each([
    ["SELECT 1;\nSELECT 'open", /file.sql:2: this ' is never closed/],
    ["SELECT 1; /* open", /never closed/],
    ["SELECT 1;\n\\! ls", /file.sql:2: .*not SQL/],
  ])("refuses %j", (sql, message) => {
    expect(() => sqlOf(sql)).toThrow(message);
  });
});

test("the rows of a COPY come back whole, whatever SQL they look like", () => {
  const { split, client } = dialects.postgres;
  const row = fc.string({ unit: fc.constantFrom(..."';(\t", "--", "/*", "$$", "\\N", "\\\\.") });
  const property = fc.property(fc.array(row), (rows) => {
    const input = rows.map((line) => `${line}\n`).join("");
    const sql = `${client.terminate("COPY a FROM stdin", input)}\nSELECT 1`;
    expect(split({ sql, file: "" })).toEqual([
      { sql: "COPY a FROM stdin", line: 1, input },
      { sql: "SELECT 1", line: rows.length + 3 },
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
