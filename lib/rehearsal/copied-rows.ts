import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import { listOf, oneLine } from "@/lib/core/words";
import type { TableCopying } from "@/lib/dialects/rows";
import type { TableOutline } from "@/lib/schema/outline";
import { poolOf } from "@/lib/targets/pools";
import type { Survey } from "@/lib/targets/survey";

/** How to tell, with no Signalbox present, that a table still holds the rows that were copied. */
export interface RowsGuard {
  /** Its name in the snapshot. */
  readonly table: string;
  readonly expression: string;
  readonly value: string;
}

export interface CopiedTable {
  readonly sqlName: string;
  readonly guard: RowsGuard;
  readonly count: number;
  /** The statements that put its rows into a copy. */
  readonly inserts: readonly string[];
}

/** Well under the smallest max_allowed_packet in use. */
const CHARACTERS_AN_INSERT = 500_000;
const FIRST_SAMPLE = 100;

const OTHER_WAYS = "Stop before that migration with --to, or run it as Ruby with --as-code.";

export function requireCopyingAllowed({ target }: Survey): void {
  if (target.copyLimit) return;
  throw refusal(
    "copy_not_allowed",
    `Rows may not be copied from ${target.name}. Nothing was changed.`,
    `To allow it, set environments.${target.environment}.copy_rows in signalbox.yml to a size, such as 10MB.`,
  );
}

/** Reads the named tables as they are at one moment, unless together they are over the target's limit. */
export function readRows(survey: Survey, names: ReadonlySet<string>): Promise<CopiedTable[]> {
  const { target, dialect, schema } = survey;
  const tables = dialect.schema.outline(schema).filter(({ name }) => names.has(name));
  return poolOf(target).look(async (session) => {
    const copies: CopiedTable[] = [];
    let room = target.copyLimit ?? 0;
    for (const table of tables) {
      try {
        const copying = await dialect.rows.describe(session, table);
        room -= await sizeUpTo(session, table, copying, room);
        if (room >= 0) copies.push(await readTable(session, table, copying));
      } catch (error) {
        const cause = oneLine(dialect.driver.explainError(error).message);
        throw refusal(
          "copy_failed",
          `The rows of ${table.name} cannot be copied from ${target.name}: ${cause}`,
          OTHER_WAYS,
        );
      }
      if (room < 0) throw tooLarge(survey, names);
    }
    return copies;
  });
}

/** Looks at ever more rows, so that a huge table is not read to its end. */
async function sizeUpTo(
  session: Session,
  { sqlName }: TableOutline,
  { tuple }: TableCopying,
  limit: number,
): Promise<number> {
  for (let sample = FIRST_SAMPLE; ; sample *= 4) {
    const [found] = await session.query<{ n: string; bytes: string | null }>(`
      SELECT count(*) AS n, sum(octet_length(tuple)) AS bytes
      FROM (SELECT ${tuple} AS tuple FROM ${sqlName} copied LIMIT ${sample}) sample`);
    const bytes = Number(found?.bytes ?? 0);
    if (bytes > limit || Number(found?.n) < sample) return bytes;
  }
}

async function readTable(
  session: Session,
  { name, sqlName }: TableOutline,
  copying: TableCopying,
): Promise<CopiedTable> {
  const { tuple, insert, checksum: expression } = copying;
  // The checksum first: if a table with no snapshots changes in between, the plan is stale rather than wrong.
  const value = await evaluate(session, expression);
  const rows = await session.query<{ tuple: string }>(`SELECT ${tuple} AS tuple FROM ${sqlName} copied`);
  const inserts = inBatches(rows.map((row) => row.tuple)).map((batch) => `${insert} ${batch.join(",")}`);
  return { sqlName, guard: { table: name, expression, value }, count: rows.length, inserts };
}

export async function evaluate(session: Session, expression: string): Promise<string> {
  const [row] = await session.query<{ found: unknown }>(`SELECT ${expression} AS found`);
  return String(row?.found);
}

function inBatches(tuples: readonly string[]): string[][] {
  const batches: string[][] = [];
  let size = Number.POSITIVE_INFINITY;
  for (const tuple of tuples) {
    size += tuple.length;
    if (size > CHARACTERS_AN_INSERT) {
      batches.push([]);
      size = tuple.length;
    }
    batches.at(-1)?.push(tuple);
  }
  return batches;
}

function tooLarge({ target }: Survey, names: ReadonlySet<string>): Error {
  return refusal(
    "copy_too_large",
    `The rows of ${listOf([...names])} come to more than the ${(target.copyLimit ?? 0) / 1e6} MB that may be copied from ${target.name}. Nothing was changed.`,
    `Raise environments.${target.environment}.copy_rows in signalbox.yml.\n${OTHER_WAYS}`,
  );
}
