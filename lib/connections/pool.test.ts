import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { createDatabase } from "@/lib/testing/databases";
import { DIALECTS } from "@/lib/testing/programs";
import { Pool } from "./pool";

describe.each(DIALECTS)("a pool on %s", (dialect) => {
  test("lends a session for looking that cannot write", async () => {
    const { pool, execute } = await createDatabase(dialect);
    await execute("CREATE TABLE numbers (id int)");
    await expect(pool.look((session) => session.execute("INSERT INTO numbers VALUES (1)"))).rejects.toThrow(
      /read.only/i,
    );
  });

  test("that is closed lets a lent session finish", async () => {
    const { address } = await createDatabase(dialect);
    const pool = new Pool(dialects[dialect].driver, { name: "shop", address });
    const { rows, closed } = await pool.pin(async (session) => {
      const closed = pool.close();
      await session.execute("SELECT 1");
      return { closed, rows: await session.query("SELECT 'still here' AS answer") };
    });
    await closed;
    expect(rows).toEqual([{ answer: "still here" }]);
  });

  test("stops waiting for a table that another session has locked", async () => {
    const { pool, execute } = await createDatabase(dialect);
    await execute("CREATE TABLE numbers (id int)");
    await pool.pin(async (holder) => {
      await holder.execute(dialect === "mysql" ? "LOCK TABLES numbers WRITE" : "BEGIN; LOCK numbers");
      await expect(pool.look((session) => session.query("SELECT * FROM numbers"))).rejects.toThrow(
        "held a table locked",
      );
    });
  });
});
