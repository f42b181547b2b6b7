import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { createDatabase } from "@/lib/testing/databases";
import { DIALECTS } from "@/lib/testing/programs";
import { checksumOf } from "./flyway/checksum";
import { sourceNamed } from "./sources";

/** What each tool takes on a database named `app`, worked out from the formulas in its source. */
const KEYS = {
  postgres: {
    prisma: ["72707369"],
    flyway: ["77433833903597"],
    "golang-migrate": ["1787120056"],
    goose: ["4097083626", "5887940537704921958"],
  },
  mysql: {
    prisma: ["prisma_migrate"],
    flyway: ["Flyway--320650056"],
    "golang-migrate": ["2938252834"],
  },
};

describe.each(DIALECTS)("on %s", (dialect) => {
  test.each(Object.entries(KEYS[dialect]))(
    "the lock of %s has the tool's own key",
    async (format, expected) => {
      const database = await createDatabase(dialect);
      const target = { database: {}, address: { ...database.address, database: "app" } };
      const { expressions } = sourceNamed(format).lockOf(target, dialects[dialect]);
      const found = [];
      for (const expression of expressions) {
        const [{ lock_key }] = await database.query(
          `SELECT ${expression.replace(/(?:current_)?database\(\)/i, "'app'")} AS lock_key`,
        );
        found.push(String(lock_key));
      }
      expect(found).toEqual(expected);
    },
  );
});

test("Flyway's checksum is a signed CRC-32 of the lines, whatever ends them", () => {
  for (const end of ["\n", "\r\n", "\r"])
    expect(checksumOf(`SELECT 1;${end}SELECT 2;${end}`)).toBe("-1665099012");
});
