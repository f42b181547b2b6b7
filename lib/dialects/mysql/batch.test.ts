import { describe, expect, it, onTestFinished } from "vitest";
import { Pool } from "@/lib/connections/pool";
import { createSchema, expectSame } from "@/lib/testing/schema-database";
import { isAvailable, mysqlServers, useServer } from "@/lib/testing/schema-servers";
import { driver } from "./driver";

/** Objects that only SHOW CREATE tells in full. */
const unusual = (n) => `
  create table t${n} (id int primary key, twice int as (id * 2), b binary(2) default 0xff00)
    partition by hash (id) partitions 2;
  create view v${n} as select id from t${n};
  create trigger g${n} before insert on t${n} for each row set new.id = new.id;
  create procedure p${n}() delete from t${n}`;

const several = (count) => Array.from({ length: count }, (_, n) => unusual(n)).join(";");

async function countQueries(database) {
  let count = 0;
  const counting = ([name, call]) => [
    name,
    (...parameters) => {
      count += 1;
      return call(...parameters);
    },
  ];
  await database.pool.look((session) =>
    database.engine.introspect(Object.fromEntries(Object.entries(session).map(counting))),
  );
  return count;
}

for (const server of mysqlServers) {
  describe.skipIf(!isAvailable(server))(`batches on ${server.title}`, () => {
    useServer(server);
    const schema = (sql) => createSchema(server.name, sql);

    it("ask as many questions of twenty unusual tables as of one", async () => {
      expect(await countQueries(await schema(several(20)))).toBe(
        await countQueries(await schema(several(1))),
      );
    });

    it("read what one statement at a time reads", async () => {
      const database = await schema(`${several(3)}; create view \`a;b?\`\`c\` as select 1 as n`);
      const singly = await database.pool.look(({ query, execute }) =>
        database.engine.introspect({ query, execute }),
      );
      expectSame(await database.read(), singly);
    });

    it("leave the session refusing two statements in one, even after a failure", async () => {
      const database = await schema();
      await database.pool.pin(async (session) => {
        const expectRefusal = () => expect(session.execute("do 1; do 2")).rejects.toThrow("SQL syntax");
        await expectRefusal();
        expect(await session.queryBatch(["select 'a' as x", "select 'b' as x"])).toEqual([
          { x: "a" },
          { x: "b" },
        ]);
        await expectRefusal();
        await expect(session.queryBatch(["select 1", "select * from absent"])).rejects.toThrow("absent");
        await expectRefusal();
      });
    });

    it("fail when the connection is lost", async () => {
      const database = await schema();
      await database.pool.pin(async (session) => {
        await expect(session.queryBatch(["select 1", "kill connection_id()"])).rejects.toThrow();
        await expect(session.queryBatch(["select 1"])).rejects.toThrow();
      });
    });

    it("read past an object that the user may not see", async () => {
      const database = await schema("create view a as select 1 as n; create view b as select 2 as n");
      const { name, address } = database;
      await database.load(`
        create user ${name};
        grant select on ${name}.* to ${name};
        grant select, show view on ${name}.b to ${name}`);
      const pool = new Pool(driver, { name, address: { ...address, user: name, password: undefined } });
      onTestFinished(() => pool.close());

      const { objects, notCompared } = await pool.look(database.engine.introspect);
      await database.load(`drop user ${name}`);
      expect(objects.map((object) => object.name)).toEqual(["b"]);
      expect(notCompared).toContainEqual(expect.objectContaining({ kind: "view", name: "a" }));
    });
  });
}
