import { expect, onTestFinished } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { compareSnapshots } from "@/lib/schema/compare";
import { fingerprint } from "@/lib/schema/fingerprint";
import { createDatabase } from "./databases";

/** A new database that holds `sql`, with the schema engine's operations on it. */
export async function createSchema(server, sql = "") {
  const schema = await openSchema(await createDatabase(server));
  onTestFinished(schema.close);
  await schema.load(sql);
  return schema;
}

export async function openSchema(database) {
  const dialect = dialects[database.address.dialect];
  const split = (text) => dialect.split({ sql: text, file: "test" }).map((statement) => statement.sql);

  // A new session would fill its caches of the catalog anew, which takes longer than most of what is run here.
  const kept = dialect.name === "postgres" ? await dialect.driver.connect(database.address) : undefined;
  const inSession = (work) =>
    kept
      ? work(kept).finally(() => kept.execute("ROLLBACK").then(() => kept.execute("DISCARD ALL")))
      : database.pool.pin(work);
  const look = (work) =>
    kept
      ? inSession((session) => session.execute(dialect.driver.beginReadOnly).then(() => work(session)))
      : database.pool.look(work);

  const schema = {
    ...database,
    engine: dialect.schema,
    close: async () => kept?.close(),
    load: (text) =>
      inSession(async (session) => {
        for (const sql of split(text)) await session.execute(sql);
      }),
    read: (omissions) => look((session) => dialect.schema.introspect(session, omissions)),

    /** Runs the statements as an exported script would: in one transaction, as far as they allow. */
    run(statements) {
      const apart = statements.filter(({ outsideTransaction }) => outsideTransaction);
      const together = statements.filter(({ outsideTransaction }) => !outsideTransaction);
      const script = [...apart, { sql: "BEGIN" }, ...together, { sql: "COMMIT" }];
      return inSession(async (session) => {
        for (const { sql: each } of script) {
          await session.execute(each).catch((error) => {
            throw new Error(`${error.message}\nin: ${each}\nof:\n${sqlOf(statements)}`, { cause: error });
          });
        }
      });
    },

    /** Migrates from one snapshot to the other, checks that it got there, and gives the statements. */
    async migrate(present, wanted, options) {
      const statements = dialect.schema.migrate(present, wanted, options);
      await schema.run(statements);
      expectSame(await schema.read(wanted.omissions), wanted, sqlOf(statements));
      return statements;
    },

    clear: (present) => schema.run(dialect.schema.migrate(present, dialect.schema.empty(present))),

    /** The snapshot of what `text` builds. The database is empty before and after. */
    async sketch(text) {
      await schema.load(text);
      const snapshot = await schema.read();
      await schema.clear(snapshot);
      return snapshot;
    },

    /** The first value of the last statement, as text. */
    answer(text) {
      return inSession(async (session) => {
        let rows = [];
        for (const statement of split(text)) rows = await session.query(statement);
        return String(Object.values(rows[0] ?? {})[0]);
      });
    },
  };
  return schema;
}

export function sqlOf(statements) {
  return statements.map(({ sql }) => `${sql};`).join("\n");
}

export function expectSame(actual, wanted, context) {
  const differences = compareSnapshots(actual, wanted).map(({ from, to }) => [
    from?.definition,
    to?.definition,
  ]);
  expect(differences, [...differences.flat(), context].join("\n\n")).toEqual([]);
  expect(fingerprint(actual)).toBe(fingerprint(wanted));
}
