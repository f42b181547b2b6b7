import type { CopiedData } from "@/lib/connections/session";
import type { TextRow } from "@/lib/dialects/transfer";
import { FIRST_BATCH, nextBatchSize } from "./batch-size";
import type { TableEnd } from "./table-end";

const BATCH_BYTES = 2_000_000;
const MOST_ROWS = 25_000;

export interface BulkBatch extends CopiedData {
  /** The clauses that find its rows on the target. */
  readonly whereabouts: string;
  readonly lastKey?: TextRow;
}

export function canMoveInBulk(from: TableEnd, to: TableEnd): boolean {
  const isAlike = from.columns.every(({ type }, at) => type === to.columns[at]?.type);
  return isAlike && Boolean(from.session.copy && to.session.copy);
}

/**
 * Passes rows on unparsed, and yields each batch once it has come back the same and is committed. It ends early
 * at a batch that does not: going on row by row then shows which row is at fault.
 */
export async function* moveInBulk(from: TableEnd, to: TableEnd): AsyncGenerator<BulkBatch> {
  let batch = await readBatch(from, to, undefined, FIRST_BATCH);
  while (batch.count > 0) {
    const fitting = nextBatchSize({ rows: batch.count, bytes: batch.bytes.length }, BATCH_BYTES);
    const reading = readBatch(from, to, batch.lastKey, Math.min(fitting, MOST_ROWS));
    const [next, isStored] = await Promise.all([reading, store(to, batch)]);
    if (!isStored) return;
    yield batch;
    batch = next;
  }
}

async function readBatch(
  from: TableEnd,
  to: TableEnd,
  after: TextRow | undefined,
  size: number,
): Promise<BulkBatch> {
  const data = await copyOut(from, from.batchAfter(after, await from.fit(after, size)));
  const lastKey = data.count > 0 ? await from.keyAfter(after, data.count) : undefined;
  return { ...data, lastKey, whereabouts: to.batchAfter(after, data.count) };
}

async function store(to: TableEnd, { bytes, whereabouts }: BulkBatch): Promise<boolean> {
  const { session, dialect, sqlName } = to;
  await session.execute("BEGIN");
  try {
    await session.copy?.(`COPY ${sqlName} (${namesOf(to)}) FROM STDIN ${formatFor(to)}`, bytes);
    const isSame = bytes.equals((await copyOut(to, whereabouts)).bytes);
    await session.execute(isSame ? "COMMIT" : "ROLLBACK");
    return isSame;
  } catch (error) {
    await session.execute("ROLLBACK").catch(() => {});
    if (dialect.driver.explainError(error).reason !== "other") throw error;
    return false;
  }
}

async function copyOut(end: TableEnd, clauses: string): Promise<CopiedData> {
  const sql = `COPY (SELECT ${namesOf(end)} FROM ${end.sqlName} ${clauses}) TO STDOUT ${formatFor(end)}`;
  return (await end.session.copy?.(sql)) ?? { bytes: Buffer.alloc(0), count: 0 };
}

function namesOf({ columns, dialect }: TableEnd): string {
  return columns.map(({ name }) => dialect.quoteName(name)).join(", ");
}

/** Binary is faster, but of a type such as regclass it holds a number that means something else on the target. */
function formatFor({ columns }: TableEnd): string {
  return columns.some(({ kind }) => kind === "other") ? "(FORMAT text)" : "(FORMAT binary)";
}
