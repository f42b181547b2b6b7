import { expect, it } from "vitest";
import { createSchema, expectSame } from "@/lib/testing/schema-database";

const schema = (sql) => createSchema("postgres", sql);

it("does not see column order or the position of a sequence", async () => {
  const first = await schema("create table t (id serial, a int, b text)");
  const second = await schema(
    "create table t (b text, id serial); alter table t add a int; select nextval('t_id_seq')",
  );
  expectSame(await first.read(), await second.read());
});

it("keeps column order in a copy, in partitions too", async () => {
  const original = await schema(`
    create table t (z int, a int) partition by list (z);
    create table p (a int, z int);
    alter table t attach partition p for values in (1)`);
  const copy = await schema();
  await copy.run(copy.engine.migrate(await copy.read(), await original.read({ owners: true })));
  const order =
    "select string_agg(column_name, '' order by table_name, ordinal_position) from information_schema.columns where table_schema = 'public'";
  expect(await copy.answer(order)).toBe("azza");
});

it("reads the same under any session settings, and leaves them as they were", async () => {
  const database = await schema(`
    create schema app;
    create type app.mood as enum ('a');
    create table app.t (m app.mood, at timestamptz default '2030-01-02 03:04+00', gap interval default '1 day', b bytea default 'x')`);
  const settings = {
    search_path: "app",
    TimeZone: "Asia/Tokyo",
    DateStyle: "German, DMY",
    IntervalStyle: "iso_8601",
    bytea_output: "escape",
  };
  const snapshot = await database.pool.look(async (session) => {
    for (const setting of Object.entries(settings))
      await session.query("select set_config($1, $2, true)", setting);
    const read = await database.engine.introspect(session);
    for (const [name, value] of Object.entries(settings)) {
      expect(await session.query("select current_setting($1) as value", [name])).toEqual([{ value }]);
    }
    return read;
  });
  expectSame(snapshot, await database.read());
});

it("leaves an extension's objects to the extension", async () => {
  const database = await schema(
    "create extension pg_trgm; create extension pg_buffercache; create extension citext",
  );
  const { objects, notCompared } = await database.read();
  expect(objects.map(({ kind }) => kind)).toEqual(["schema", "extension", "extension", "extension"]);
  expect(notCompared).toEqual([]);
});

it("lists what it does not model, and holds no password", async () => {
  const database = await schema(`
    create publication feed;
    create function heed() returns event_trigger language plpgsql as 'begin end';
    create event trigger heeding on sql_drop execute function heed();
    create foreign data wrapper nowhere;
    create server away foreign data wrapper nowhere options (host 'h', password 'hunter2');
    create user mapping for public server away options (password 'hunter2')`);
  const snapshot = await database.read();
  expect(snapshot.notCompared.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    "event trigger heeding",
    "option away.password",
    "publication feed",
    "user mapping public on away",
  ]);
  expect(JSON.stringify(snapshot)).not.toContain("hunter2");
});

it("leaves out all that an omitted schema holds", async () => {
  const cluttered = await schema("create schema audit; create table audit.log (id serial primary key)");
  const omissions = { patterns: ["audit"] };
  expectSame(await cluttered.read(omissions), await (await schema()).read(omissions));
});

it("reads the same for a role with no privileges", async () => {
  const database = await schema(`
    create schema private;
    create extension citext schema private;
    create table private.t (id serial primary key, name private.citext unique);
    create view private.v as select * from private.t`);
  const snapshot = await database.pool.look(async (session) => {
    await session.execute("set local role pg_signal_backend");
    return database.engine.introspect(session);
  });
  expectSame(snapshot, await database.read());
});

it("reports a locked table, and not the aborted transaction that the later queries meet", async () => {
  const database = await schema("create table t (a int, twice int generated always as (a * 2) stored)");
  await database.pool.pin(async (holder) => {
    await holder.execute("begin; lock table t");
    const reading = database.pool.look(async (session) => {
      await session.execute("set local lock_timeout = '50ms'");
      return database.engine.introspect(session);
    });
    await expect(reading).rejects.toThrow("held a table locked");
  });
});

it("lists changed grants on what came with the server or an extension, and ties to an extension", async () => {
  const database = await schema(`
    create extension citext;
    create extension pg_buffercache;
    create function f() returns int language sql as 'select 1';
    alter function f depends on extension citext;
    grant select on pg_buffercache to pg_signal_backend;
    grant execute on function pg_read_file(text) to pg_signal_backend`);
  const { notCompared } = await database.read();
  expect(notCompared.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    "dependency public.f() on citext",
    "privileges in extension pg_buffercache",
    "privileges in pg_catalog",
  ]);
});
