import { irreversible } from "../irreversible";
import { labelOf, type Migration } from "../migration";
import type { Composition, Workshop } from "../source";
import type { Step } from "../step";
import { openHistory } from "./history-setup";
import { Recording, type Take } from "./recording";
import { type Finding, rowsRefusal } from "./rows-refusal";
import { asError, type Setback } from "./setback";
import type { Studio } from "./studio";

type Forward = Pick<Composition, "forward" | "assumedEmpty" | "obstacle">;

/** Goes on past a migration that depends on rows, so that a refusal can name them all. */
export async function recordForward(studio: Studio): Promise<Forward> {
  const { order } = studio;
  const { migrations, direction, workshop, rows } = order;
  const opening = migrations.some(({ version }) => version) ? await openHistory(studio) : [];
  const recording = await Recording.start(studio, order.schema, ({ sqlName }) => workshop.lacksRows(sqlName));
  const forward: Step[] = [];
  const findings: Finding[] = [];
  let obstacle: string | undefined;

  for (const [done, migration] of migrations.entries()) {
    order.report({ stage: "Recording the SQL", detail: migration.name, done, total: migrations.length });
    const take = await recording.record(migration, direction);
    const { dependence, setback } = take;
    if (dependence && rows !== "code") findings.push({ ...dependence, migration });
    // One that found no rows often goes on to fail for that reason alone, and so may those after it.
    const isExcused = setback?.cause === "error" && dependence;
    if (setback && !isExcused && (dependence || findings.length === 0))
      throw stopped(studio, migration, setback);

    const step =
      rows === "code" && (dependence || !migration.version)
        ? asCode(migration, take)
        : withCopiesMarked(take.step, recording, workshop);
    if (step.code) recording.watch.forgetRows();
    forward.push(done === 0 ? withOpening(step, opening) : step);
    if (!setback) continue;
    obstacle = `${labelOf(migration)} ${setback.reason}. That may be only for want of the target's rows. The plan ends with it.`;
    break;
  }
  const [first, ...others] = findings;
  if (first) throw rowsRefusal(order, first, others);
  const assumedEmpty = [...recording.watch.reliedOn].filter((sqlName) => !workshop.isCopied(sqlName));
  return { forward, assumedEmpty, obstacle };
}

function stopped({ order }: Studio, migration: Migration, setback: Setback): Error {
  return setback.cause === "irreversible"
    ? irreversible(order, migration, setback.reason)
    : asError(order, migration, setback);
}

function asCode({ up }: Migration, { step, dependence }: Take): Step {
  return { ...step, code: { checksum: up.checksum, reads: dependence?.tables ?? [], opening: 0 } };
}

function withCopiesMarked(step: Step, { watch }: Recording, workshop: Workshop): Step {
  const copied = [...watch.justRead].filter(({ sqlName }) => workshop.isCopied(sqlName));
  return copied.length > 0 ? { ...step, readsCopyOf: copied.map(({ name }) => name) } : step;
}

function withOpening(step: Step, opening: Step["statements"]): Step {
  const statements = [...opening, ...step.statements];
  return step.code
    ? { ...step, statements, code: { ...step.code, opening: opening.length } }
    : { ...step, statements };
}
