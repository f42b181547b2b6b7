import { describe, expect, it, onTestFinished } from "vitest";
import { Pool } from "@/lib/connections/pool";
import { servers } from "@/lib/testing/databases";
import { createSchema, expectSame, sqlOf } from "@/lib/testing/schema-database";
import { driver } from "../driver";

const schema = (sql) => createSchema("mysql", sql);

const SETTINGS = "select @@sql_mode, @@time_zone, @@character_set_results, @@foreign_key_checks";

describe.skipIf(!servers.mysql)("a MySQL snapshot", () => {
  it("holds neither a counter nor the database's own name", async () => {
    const databases = [await schema(), await schema()];
    for (const [rows, database] of databases.entries()) {
      const { name } = database;
      await database.load(`
        create table t (id int auto_increment primary key) auto_increment = ${1 + rows * 50};
        create view v as select ${name}.t.id from ${name}.t join mysql.user on false;
        create trigger ${name}.g before insert on ${name}.t for each row set new.id = new.id;
        create procedure p() delete from ${name}.t`);
    }
    expectSame(await databases[0].read(), await databases[1].read());
  });

  it("is the same under any session settings, which reading and migrating leave as they were", async () => {
    const model = await schema(
      "create table t (id int auto_increment primary key, at timestamp null default '2030-01-02 03:04:05')",
    );
    const [wanted, target] = [await model.read(), await schema()];
    await target.pool.pin(async (session) => {
      await session.execute("set sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES', time_zone = '+09:00'");
      const before = await session.query(SETTINGS);
      for (const { sql } of target.engine.migrate(target.engine.empty(wanted), wanted))
        await session.execute(sql);
      expectSame(await target.engine.introspect(session), wanted);
      expect(await session.query(SETTINGS)).toEqual(before);
    });
  });

  it("leads to a failure and not a cut value, even in a lax session", async () => {
    const target = await schema("create table t (a varchar(9)); insert into t values ('fragile')");
    const statements = target.engine.migrate(
      await target.read(),
      await (await schema("create table t (a char(2))")).read(),
    );
    await expect(target.run([{ sql: "set sql_mode = ''" }, ...statements])).rejects.toThrow("'a'");
    expect(await target.answer("select a from t")).toBe("fragile");
  });

  it("can leave definers out, and a replaced view then keeps its own", async () => {
    const view = (definer, n) =>
      `create definer = ${definer}@localhost sql security invoker view v as select ${n} as n`;
    const [target, same, changed] = [
      await schema(view("live", 1)),
      await schema(view("dev", 1)),
      await schema(view("dev", 2)),
    ];
    const omissions = { owners: true };
    const present = await target.read(omissions);
    expectSame(present, await same.read(omissions));
    expect(sqlOf(await target.migrate(present, await changed.read(omissions)))).toContain("DEFINER=`live`");
  });

  it("says what a user with few privileges cannot see", async () => {
    const database = await schema(`
      create table t (id int);
      create view v as select id from t;
      create trigger g before insert on t for each row set new.id = 1`);
    const { name, address } = database;
    await database.load(`create user ${name}; grant select on ${name}.* to ${name}`);
    const pool = new Pool(driver, { name, address: { ...address, user: name, password: undefined } });
    onTestFinished(() => pool.close());

    const { objects, notCompared } = await pool.look(database.engine.introspect);
    await database.load(`drop user ${name}`);
    expect(objects.map((object) => object.name)).toEqual(["t", "t.id"]);
    expect(notCompared.map((each) => `${each.kind} ${each.name}`)).toEqual(
      expect.arrayContaining(["trigger *", "event *", "routine *", "view v"]),
    );
  });

  it("is whole for a user with the rights to look that the manual lists", async () => {
    const database = await schema(`
      create table t (id int);
      create view v as select id from t;
      create trigger g before insert on t for each row set new.id = 1;
      create procedure p() delete from t`);
    const { name, address } = database;
    const keepsProc = await database.answer(
      "select count(*) from information_schema.tables where table_schema = 'mysql' and table_name = 'proc'",
    );
    await database.load(`
      create user ${name};
      grant select, show view, trigger, event on ${name}.* to ${name};
      grant ${keepsProc === "1" ? "select on mysql.proc" : "show_routine on *.*"} to ${name}`);
    const pool = new Pool(driver, { name, address: { ...address, user: name, password: undefined } });
    onTestFinished(() => pool.close());

    const seen = await pool.look(database.engine.introspect);
    await database.load(`drop user ${name}`);
    expect(seen.notCompared).toEqual([]);
    expectSame(seen, await database.read());
  });

  it("lists what it cannot compare", async () => {
    const database = await schema(`
      create table t (mood varchar(4) default '🙂') charset utf8mb4;
      create event e on schedule every 1 day disable do select 1`);
    const { notCompared } = await database.read();
    expect(notCompared.map(({ name }) => name)).toEqual(["t.mood", "e"]);
  });
});
