import { describe, expect, test } from "vitest";
import { servers } from "@/lib/testing/databases";
import { DIALECTS, dumpWithClient, lacks } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";
import { postgresServers, useServer } from "@/lib/testing/schema-servers";

const SCHEMAS = {
  postgres: [
    "CREATE EXTENSION citext",
    "CREATE SCHEMA audit",
    "CREATE TABLE users (id serial PRIMARY KEY, mail citext, photo bytea)",
    "CREATE VIEW audit.mails AS SELECT mail FROM users",
    "CREATE FUNCTION greet() RETURNS text LANGUAGE sql AS 'SELECT\r\n''hi;''::text'",
    `DO $$ BEGIN CREATE ROLE "Reads It"; EXCEPTION WHEN duplicate_object THEN NULL; END $$`,
    `GRANT SELECT ON users TO "Reads It"`,
    `CREATE POLICY own ON users TO "Reads It" USING (id = 1)`,
    "INSERT INTO users (mail, photo) VALUES (E'it''s; \\\\.\\n', '\\xff00')",
  ],
  mysql: [
    "CREATE TABLE users (id int AUTO_INCREMENT PRIMARY KEY, mail varchar(50), photo blob)",
    // An account that the scratch server will not have.
    "CREATE USER IF NOT EXISTS author@localhost ACCOUNT LOCK",
    "GRANT SELECT ON * TO author@localhost",
    "CREATE DEFINER=author@localhost VIEW mails AS SELECT mail FROM users",
    "CREATE DEFINER=author@localhost VIEW more_mails AS SELECT mail FROM mails",
    "CREATE PROCEDURE greet() BEGIN SELECT 'hi;'; END",
    "INSERT INTO users (mail, photo) VALUES ('it''s; ', X'ff00c327')",
    "CREATE TRIGGER tidy BEFORE INSERT ON users FOR EACH ROW BEGIN SET NEW.mail = LOWER(NEW.mail); END",
  ],
};

const FLAGS = {
  postgres: [[], ["--clean", "--create"], ["--schema-only", "--no-owner", "--no-privileges", "--clean"]],
  mysql: [
    ["--routines"],
    ["--routines", "--add-drop-database", "--databases"],
    ["--routines", "--no-data", "--compact"],
  ],
};

describe.each(DIALECTS)("a file as a side, on %s", (dialect) => {
  const scratch = sharedScratch(dialect);
  const create = () => createProject(dialect, { scratch, environments: ["live"] });
  // The machine's pg_dump cannot read a server that is newer than itself.
  const server = dialect === "postgres" ? "postgres15" : "mysql";
  if (dialect === "postgres") useServer(postgresServers.find(({ name }) => name === server));

  test.for(FLAGS[dialect].map((flags) => ({ flags })))(
    "a dump with $flags equals its database",
    async ({ flags }, { skip }) => {
      skip(!servers[server]);
      const project = await createProject(server, { environments: ["live"] });
      const { live } = project.targets;
      await live.execute(...SCHEMAS[dialect]);
      project.write("dump.sql", await dumpWithClient(live.address, flags));

      expect(await project.signalbox("diff app@live dump.sql --check")).toMatchObject({ code: 0 });
      await live.execute("ALTER TABLE users ADD extra int");
      const { changes } = JSON.parse((await project.signalbox("diff dump.sql app@live --json")).out);
      expect(changes.at(-1)).toMatchObject({ action: "add", name: expect.stringContaining("users.extra") });
    },
  );

  test("the SQL between two files turns a database that ran the first into the second", async () => {
    const project = await create();
    project.write("old.sql", "\uFEFFCREATE TABLE users (id int);\r\nINSERT INTO users VALUES (1);\r\n");
    project.write("NEW.SQL", "BEGIN; CREATE TABLE users (id bigint, name text); COMMIT");
    await project.targets.live.execute("CREATE TABLE users (id int)");

    project.write(
      "diff.sql",
      (await project.signalbox(`diff old.sql NEW.SQL --dialect ${dialect} --format sql`)).out,
    );
    expect((await project.signalbox("diff app@live NEW.SQL --check")).code).toBe(3);
    await project.runFile("live", "diff.sql");
    expect((await project.signalbox("diff app@live NEW.SQL --check")).code).toBe(0);
  });

  test.each([
    [
      "a fault",
      "CREATE TABLE a (id int);\n\nCREATE TABLE b (\n  id int,,\n);",
      /schema.sql:4 failed on a scratch/,
    ],
    [
      "an open transaction",
      "BEGIN;\nCREATE TABLE a (id int);",
      /schema.sql:1: this transaction is never ended/,
    ],
    [
      "another encoding",
      Buffer.from("\nCREATE TABLE caf\xe9 (id int);", "latin1"),
      /schema.sql:2: this is not UTF-8/,
    ],
    ["an archive", Buffer.from("PGDMP\x01\x0e\0\x04"), /schema.sql is not SQL text/],
    [
      "two databases",
      dialect === "mysql" ? "USE a;\nUSE b;" : "\\connect a\n\\connect b\n",
      /more than one database: a and b/,
    ],
  ])("a file with %s is refused", async (_, content, message) => {
    const project = await create();
    project.write("schema.sql", content);
    expect(await project.signalbox("diff app@live schema.sql")).toMatchObject({
      out: "",
      err: expect.stringMatching(message),
    });
  });
});

test.skipIf(lacks("psql"))(
  "an old structure.sql of Rails is read, and says nothing about grants",
  async () => {
    const project = await createProject("postgres", { environments: ["live"] });
    await project.targets.live.execute("CREATE TABLE users (id int)", "GRANT SELECT ON users TO PUBLIC");
    project.write(
      "structure.sql",
      `SET transaction_timeout = 0;
     SELECT pg_catalog.set_config('search_path', '', false);
     CREATE EXTENSION IF NOT EXISTS plpgsql WITH SCHEMA pg_catalog;
     COMMENT ON EXTENSION plpgsql IS 'PL/pgSQL procedural language';
     SET default_with_oids = false;
     SET default_tablespace = fast;
     CREATE SCHEMA public;
     CREATE TABLE public.users (id integer);
     CREATE TABLE public.schema_migrations (version character varying NOT NULL);
     SET search_path TO "$user", public;
     INSERT INTO "schema_migrations" (version) VALUES ('1');`,
    );
    expect(await project.signalbox("diff app@live structure.sql --check")).toMatchObject({
      code: 0,
      err: expect.stringContaining("Grants were not compared"),
    });
  },
);

test("a file's subscription is not made, and its database's search path is followed", async () => {
  const project = await createProject("postgres", { environments: ["live"] });
  await project.targets.live.execute("CREATE SCHEMA shop", "CREATE TABLE shop.t ()");
  project.write(
    "schema.sql",
    `CREATE SCHEMA shop; ALTER DATABASE shop SET search_path = shop;
     \\connect shop
     CREATE TABLE t (); CREATE SUBSCRIPTION s CONNECTION 'not a connection string' PUBLICATION p;`,
  );
  expect(await project.signalbox("diff app@live schema.sql --check")).toMatchObject({
    code: 0,
    err: expect.stringContaining("subscriptions were passed over"),
  });
});
