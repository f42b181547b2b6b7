import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { must, statusOf } from "@/lib/testing/formats";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const insert = (id) => `-- Déjà vu.\nINSERT INTO notes VALUES (${id}, 'crème\nbrûlée');\n`;
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

/** Each adds the same note. */
const SAVED = {
  "1_notes.sql": "CREATE TABLE notes (id int, note varchar(20));",
  "2_bom.sql": `\uFEFF${insert(2)}`,
  "3_little_endian.sql": utf16(insert(3)),
  "4_big_endian.sql": utf16(insert(4)).swap16(),
  "5_windows.SQL": insert(5).replaceAll("\n", "\r\n"),
  "6_old_mac.sql": insert(6).replaceAll("\n", "\r"),
  "année 1/7_déjà vu.sql": insert(7),
  "8_empty.sql": "",
  "9_comments.sql": "-- Nothing yet.\n/* Nor; here. */",
  "10_no_semicolon.sql": insert(10).replace(";", ""),
  "11_own_transaction.sql": `BEGIN;\n${insert(11)}COMMIT;`,
  "2_bom.sql~": "stray",
  ".2_bom.sql.swp": "stray",
  "#2_bom.sql#": "stray",
  ".DS_Store": "stray",
};

const OWN_SYNTAX = {
  postgres: String.raw`\restrict abc
CREATE FUNCTION a() RETURNS text LANGUAGE sql AS $$ SELECT 'crème'; $$;
CREATE FUNCTION b() RETURNS text BEGIN ATOMIC SELECT 1; SELECT a() || E'\nbrûlée'; END;
INSERT INTO notes VALUES (12, b());
COPY notes (id, note) FROM stdin;
13${"\t"}crème\nbrûlée
\.
\unrestrict abc`,
  mysql: String.raw`DELIMITER ;;
CREATE PROCEDURE a() BEGIN DO 1; INSERT INTO notes VALUES (12, 'crème\nbrûlée'); END;;
DELIMITER ;
CALL a();
/*!40101 INSERT INTO notes VALUES (13, 'crème\nbrûlée') */;`,
};

describe.each(DIALECTS)("on %s", (dialect) => {
  test("files give the same rows however they were saved, applied or as a bundle", async () => {
    const project = await createProject(dialect, {
      migrations: { ...SAVED, "12_own_syntax.sql": OWN_SYNTAX[dialect] },
      environments: ["applied", "by_hand"],
      scratch: sharedScratch(dialect),
    });
    await must(project, "apply app@applied --yes --accept all");
    await must(project, "export app@by_hand --out out");
    expect(await project.runFile("by_hand", "out/upgrade.sql")).toMatchObject({ code: 0 });

    const notes = [2, 3, 4, 5, 6, 7, 10, 11, 12, 13].map((id) => ({ id, note: "crème\nbrûlée" }));
    for (const [environment, database] of Object.entries(project.targets)) {
      expect(await database.query("SELECT * FROM notes ORDER BY id")).toEqual(notes);
      const { applied, pending } = await statusOf(project, environment);
      expect([applied.length, pending]).toEqual([12, []]);
    }
  });
});

test("a file that cannot be taken as it is gets its cause named", async () => {
  const project = await createProject("postgres", { scratch: sharedScratch("postgres") });
  const errorFor = async (content, size = undefined) => {
    project.write("db/migrate/1_a.sql", content);
    if (size) truncateSync(join(project.root, "db/migrate/1_a.sql"), size);
    return (await project.signalbox("export app@test --out out")).err;
  };
  const rows = "CREATE TABLE a (id int);\nCOPY a FROM stdin;\n1\n";

  expect(await errorFor(Buffer.from("--\nSELECT 'é'", "latin1"))).toMatch(/Line 2 .* Windows-1252/);
  expect(await errorFor(Buffer.from("SELECT 1", "utf16le"))).toContain("UTF-16 with no byte order mark");
  expect(await errorFor("SELECT 1;\n\\include b.sql")).toContain("1_a.sql:2: \\include is a psql command");
  expect(await errorFor("SELECT 1;\nCREATE\u00a0TABLE a ();")).toMatch(/1_a.sql:2.*no-break space/s);
  expect(await errorFor(rows)).toContain("1_a.sql:2: the rows of this COPY never end");
  expect(await errorFor(`${rows}two\n\\.`)).toContain('COPY a, line 2, column id: "two"');
  expect(await errorFor(`SELECT ${"(".repeat(1001)}`)).toContain("nested more than 1000 deep");
  expect(await errorFor("", 100e6 + 1)).toContain("1_a.sql is larger than 100 MB");
  expect(project.has("out")).toBe(false);
});
