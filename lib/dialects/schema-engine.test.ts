import { describe, expect, it } from "vitest";
import { subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import { selectChanges } from "@/lib/schema/selection";
import { createSchema, expectSame, sqlOf } from "@/lib/testing/schema-database";
import { isAvailable, mysqlServers, postgresServers, useServer } from "@/lib/testing/schema-servers";

const SHOP = `
  create table customer (id int primary key, name varchar(40) not null);
  create table purchase (id int primary key, customer int, constraint buyer foreign key (customer) references customer (id));
  create index by_customer on purchase (customer, id);
  create view names as select name from customer`;

const bare = (changes) => changes.map((change) => `${change.action} ${subjectOf(change).bareName}`);
const find = ({ objects }, bareName) => objects.find((object) => object.bareName === bareName);

// PostgreSQL's versions are read by the same code, but MySQL's tables are not read as MariaDB's are.
for (const server of [postgresServers.find(({ name }) => name === "postgres"), ...mysqlServers]) {
  describe.skipIf(!isAvailable(server))(`the schema engine on ${server.title}`, () => {
    useServer(server);
    const schemas = (...texts) => Promise.all(texts.map((sql) => createSchema(server.name, sql)));
    const snapshots = (databases, omissions) => Promise.all(databases.map((each) => each.read(omissions)));

    it("finds two databases with one schema equal, and has nothing to run", async () => {
      const databases = await schemas(SHOP, `create table earlier (id int); drop table earlier; ${SHOP}`);
      const [first, second] = await snapshots(databases);
      expectSame(first, second);
      expect(databases[0].engine.migrate(first, second)).toEqual([]);
    });

    it("knows what a new database holds", async () => {
      const [blank, shop] = await schemas("", SHOP);
      expectSame(shop.engine.empty(await shop.read()), await blank.read());
    });

    it("migrates from snapshots that have been stored as JSON", async () => {
      const databases = await schemas("", SHOP);
      const [blank, shop] = JSON.parse(JSON.stringify(await snapshots(databases)));
      expect(await databases[0].migrate(blank, shop)).not.toEqual([]);
    });

    it("asks as many questions of thirty tables as of two", async () => {
      const tables = (count) =>
        Array.from(
          { length: count },
          (_, n) =>
            `create table t${n} (id int primary key, n int unique, up int, foreign key (up) references t0 (id))`,
        );
      const counts = [];
      for (const database of await schemas(tables(2).join(";"), tables(30).join(";"))) {
        let count = 0;
        const counting =
          (call) =>
          (...parameters) => {
            count += 1;
            return call(...parameters);
          };
        await database.pool.look(({ query, execute }) =>
          database.engine.introspect({ query: counting(query), execute: counting(execute) }),
        );
        counts.push(count);
      }
      expect(counts[1]).toBe(counts[0]);
    });

    it("leaves out tables by name and objects by pattern, and never drops them", async () => {
      const extras =
        "create table schema_migrations (version varchar(9) primary key); create table tmp_1 (id int)";
      const databases = await schemas(`${SHOP}; ${extras}`, SHOP);
      const [cluttered, clean] = await snapshots(databases, {
        tables: ["schema_migrations"],
        patterns: ["tmp_*"],
      });
      expectSame(cluttered, clean);
      expect(databases[0].engine.migrate(cluttered, clean)).toEqual([]);
    });

    it("offers a drop beside a like add as a rename, and does not take it unasked", async () => {
      const databases = await schemas(
        "create table person (mail varchar(90), age int); create table log (at date)",
        "create table person (email varchar(90), born date); create table journal (at date)",
      );
      const { engine } = databases[0];
      const [from, to] = await snapshots(databases);
      const suggestions = engine.suggestRenames(from, to);
      expect(suggestions.map((each) => [each.from, each.to]).sort()).toEqual([
        [find(from, "log").name, find(to, "journal").name],
        [find(from, "mail").name, find(to, "email").name],
      ]);

      const losses = (options) =>
        engine
          .migrate(from, to, options)
          .flatMap(({ destroys }) => destroys ?? [])
          .join();
      expect(losses()).toMatch(/mail/);
      expect(losses({ renames: suggestions })).toBe(`all values of ${find(from, "age").name}`);
    });

    it("refuses a rename that the comparison does not hold", async () => {
      const databases = await schemas(
        "create table a (x int); create table b (n int)",
        "create table a (n int); create table b (y int)",
      );
      const [from, to] = await snapshots(databases);
      const rename = (old, name) => () =>
        databases[0].engine.migrate(from, to, { renames: [{ from: old, to: name }] });
      expect(rename("nothing", "anything")).toThrow("no such drop and add");
      expect(rename(find(from, "x").name, find(to, "y").name)).toThrow("different tables");
    });

    it("makes only the chosen changes and those that they need, and can undo them", async () => {
      const databases = await schemas(
        `${SHOP}; create table old (id int)`,
        `${SHOP}; create table note (id int primary key, body text); create table unwanted (id int);
         alter table customer add vip int; create view notes as select body from note`,
      );
      const [actual] = databases;
      const [from, to] = await snapshots(databases);
      const only = [find(to, "notes").id];
      await actual.run(actual.engine.migrate(from, to, { only }));

      const reached = await actual.read();
      expectSame(reached, selectChanges(from, to, { only }));
      const left = bare(compareSnapshots(reached, to));
      expect(left).toEqual(expect.arrayContaining(["drop old", "add unwanted", "add vip"]));
      expect(left.join()).not.toMatch(/note/);
      await actual.migrate(reached, from);
    });

    it("outlines tables and views with their keys", async () => {
      const [shop] = await schemas(SHOP);
      const outlines = shop.engine.outline(await shop.read());
      const [customer, purchase, names] = ["customer", "purchase", "names"].map((name) =>
        find({ objects: outlines }, name),
      );
      expect(customer.columns).toMatchObject([
        { name: "id", primaryKey: true, nullable: false },
        { name: "name", primaryKey: false, nullable: false },
      ]);
      expect(purchase.references).toEqual([{ columns: ["customer"], table: customer.id }]);
      expect(names).toMatchObject({ holdsRows: false, columns: [{ name: "name" }] });
    });

    it("writes the same statements for a schema whatever order it was built in", async () => {
      const parts = ["create table b (n int)", "create table a (n int)", "create view v as select 1 as n"];
      const indexes = ["create index y on a (n)", "create index x on a (n)"];
      const databases = await schemas(
        [...parts, ...indexes].join(";"),
        [...parts.toReversed(), ...indexes.toReversed()].join(";"),
      );
      const { engine } = databases[0];
      const [first, second] = (await snapshots(databases)).map((each) =>
        sqlOf(engine.migrate(engine.empty(each), each)),
      );
      expect(first).toBe(second);
    });
  });
}
