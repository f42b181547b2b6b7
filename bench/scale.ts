import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Address, revealUrl } from "@/lib/config/address";
import { type Measurement, runAside, signalboxWith } from "./measure";
import { withProject } from "./project";
import { judge, show } from "./report";
import { run } from "./schemas";

const GROWTH = 10;

/** What a busy moment, and a larger catalog on the server, may add to growth that is even. */
const ALLOWANCE = 1.5;

interface Shape {
  readonly name: string;
  readonly small: number;
  readonly unit: string;
  filesOf(size: number): Record<string, string>;
}

const TABLE = "CREATE TABLE t (id int, note text);\n";
const NOTE = "a note of some length, with a ; in it".padEnd(70, ".");

const SHAPES: readonly Shape[] = [
  {
    name: "",
    small: 500,
    unit: "migrations",
    filesOf: (count) =>
      Object.fromEntries(
        Array.from({ length: count }, (_, index) => [
          [`${index + 1}_t.sql`, tableNumber(index)],
          [`${index + 1}_t.down.sql`, `DROP TABLE t${index};`],
        ]).flat(),
      ),
  },
  {
    name: " in one transaction",
    small: 300,
    unit: "tables",
    filesOf: (count) => ({
      "1_tables.sql": Array.from({ length: count }, (_, index) => tableNumber(index)).join("\n"),
    }),
  },
  {
    name: " of Prisma",
    small: 100,
    unit: "migrations",
    filesOf: (count) => ({
      "migration_lock.toml": 'provider = "postgresql"\n',
      ...Object.fromEntries(
        Array.from({ length: count }, (_, index) => [
          `${10_000 + index}_t/migration.sql`,
          tableNumber(index),
        ]),
      ),
    }),
  },
  oneFile("many INSERTs", "", (id) => `INSERT INTO t VALUES (${id}, '${NOTE}');\n`, ""),
  oneFile("one INSERT", "INSERT INTO t VALUES (0, '')", (id) => `,\n(${id}, '${NOTE}')`, ";"),
  oneFile("COPY", "COPY t FROM stdin;\n", (id) => `${id}\t${NOTE}\n`, "\\.\n"),
];

function tableNumber(index: number): string {
  return `CREATE TABLE t${index} (id int);`;
}

function oneFile(name: string, opening: string, lineOf: (id: number) => string, closing: string): Shape {
  const filesOf = (megabytes: number) => {
    const count = Math.round((megabytes * 1e6) / lineOf(100_000).length);
    const lines = Array.from({ length: count }, (_, index) => lineOf(100_000 + index));
    return { "1_rows.sql": TABLE + opening + lines.join("") + closing };
  };
  return { name: ` of ${name}`, small: 5, unit: "MB", filesOf };
}

/** An export of ten times the input, against one of the input itself. One run each. */
export async function benchScale(server: Address): Promise<void> {
  await run(server, ["CREATE DATABASE scale"]);
  // With a table at stake, a rehearsal watches each statement's locks.
  await run({ ...server, database: "scale" }, ["CREATE TABLE older (id int)"]);
  await withProject({ bench: revealUrl({ ...server, database: "scale" }) }, async (root) => {
    for (const shape of SHAPES) {
      const small = await exportOf(root, shape, shape.small);
      const large = await exportOf(root, shape, shape.small * GROWTH);
      judge("growth in time", large.seconds / small.seconds, GROWTH * ALLOWANCE);
      judge("growth in memory", (large.megabytes ?? 0) / (small.megabytes ?? 0), GROWTH);
    }
  });
}

async function exportOf(root: string, shape: Shape, size: number): Promise<Measurement> {
  const folder = join(root, "migrations");
  for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
  for (const [name, text] of Object.entries(shape.filesOf(size))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const command = ["export", "app@bench", "--fresh", "--project", root, "--out", join(root, "out")];
  const program = {
    ...signalboxWith(...command),
    env: { XDG_CACHE_HOME: join(root, "cache") },
  };
  const measurement = await runAside(program);
  show(`${size} ${shape.unit}${shape.name}`, measurement);
  return measurement;
}
