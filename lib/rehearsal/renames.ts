import { groupBy } from "@/lib/core/group-by";
import type { Dialect } from "@/lib/dialects/dialect";
import { labelRenamed } from "@/lib/dialects/reading/other-renames";
import { type Phrase, phrasesOf, type SqlName } from "@/lib/dialects/reading/phrase";
import { type Relabelling, subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";
import type { Step } from "@/lib/sources/step";
import { type Bearer, follow, Names } from "./whereabouts";

/** One table, sequence or column, before and after. */
export type Renamed = readonly [was: SchemaObject, is: SchemaObject];

export interface Renames {
  readonly objects: readonly Renamed[];
  /** In the order in which they happened. */
  readonly labels: readonly Relabelling[];
}

const MAY_RENAME = /RENAME|CHANGE|SET SCHEMA/i;
const MAY_MOVE_A_NAME = /ALTER|CREATE|DROP|RENAME/i;

/** Between two snapshots a rename looks like a drop, or like nothing if the name is used again. The SQL tells. */
export function renamesIn(
  { lexerRules }: Dialect,
  steps: readonly Step[],
  before: Snapshot,
  after: Snapshot,
): Renames {
  const texts = steps.flatMap(({ statements }) => statements).map(({ sql }) => sql);
  if (!texts.some((sql) => MAY_RENAME.test(sql))) return { objects: [], labels: [] };
  const phrases = texts
    .filter((sql) => MAY_MOVE_A_NAME.test(sql))
    .flatMap((sql) => phrasesOf(sql, lexerRules));

  const touched = compareSnapshots(before, after).map(subjectOf);
  const likely = new Set(touched.map(({ id, parent }) => parent ?? id));
  const expected = namesOf(before, ["table", "sequence"], likely);
  for (const phrase of phrases) follow(expected, phrase);
  return {
    objects: renamedAmong(expected, namesOf(after, ["table", "sequence"], likely)),
    labels: labelsIn(phrases, namesOf(after, ["enum"], likely)),
  };
}

/** The search path is not known here. Of one name in several schemas, a statement meant the one that changed. */
function namesOf({ objects }: Snapshot, kinds: readonly string[], likely: ReadonlySet<string>): Names {
  const columnsOf = groupBy(objects, ({ kind, parent }) => (kind === "column" && parent ? [parent] : []));
  const bearerOf = (origin: SchemaObject): Bearer => ({
    name: nameOf(origin),
    origin,
    columns: new Names(columnsOf.get(origin.id)?.map(bearerOf)),
  });
  const rankOf = ({ id, name }: SchemaObject) =>
    (likely.has(id) ? 0 : 2) + (name.startsWith("public.") ? 0 : 1);
  const ranked = objects.filter(({ kind }) => kinds.includes(kind)).sort((a, b) => rankOf(a) - rankOf(b));
  return new Names(ranked.map(bearerOf));
}

function nameOf({ kind, name, bareName }: SchemaObject): SqlName {
  const qualifier = kind === "column" ? "" : name.slice(0, -bareName.length - 1);
  return { qualifier: qualifier || undefined, bare: bareName };
}

function renamedAmong(expected: Names, found: Names): Renamed[] {
  return expected.all.flatMap(({ name, origin: was, columns }) => {
    const bearer = was && found.find(name);
    const is = bearer?.origin;
    if (!was || !bearer || !is) return [];
    const parts = renamedAmong(columns, bearer.columns);
    if (JSON.stringify(nameOf(was)) === JSON.stringify(nameOf(is))) return parts;
    return staysBehind(was, expected, found) ? [] : [[was, is] as const, ...parts];
  });
}

/** A rename under an IF may not have run. Then its old name is still there, and no statement says why. */
function staysBehind(was: SchemaObject, expected: Names, found: Names): boolean {
  // A serial column makes a sequence without naming it.
  return was.kind !== "sequence" && Boolean(found.find(nameOf(was))) && !expected.find(nameOf(was));
}

function labelsIn(phrases: readonly Phrase[], enums: Names): Relabelling[] {
  return phrases.flatMap(labelRenamed).flatMap(({ type, from, to }) => {
    const id = enums.find(type)?.origin?.id;
    return id ? { id, from, to } : [];
  });
}
