import type { Project, Target } from "@/lib/config/project";
import type { DialectName } from "@/lib/core/dialect-name";
import { usageError } from "@/lib/core/errors";
import type { Dialect } from "@/lib/dialects/dialect";
import { printsAlike } from "@/lib/dialects/server-version";
import type { NotCompared, Omissions, Snapshot } from "@/lib/schema/snapshot";
import { dialectOf } from "@/lib/targets/pools";
import { isTarget, readSide, resolveTarget, type Sides, withoutHistory } from "./side";
import type { SideName } from "./side-name";

export interface PairInput {
  readonly from: SideName;
  readonly to: SideName;
  readonly omissions: Omissions;
  /** For two files, which may not show it. */
  readonly dialect?: DialectName;
}

/** Two schemas in which only real differences are left. */
export interface SchemaPair {
  readonly dialect: Dialect;
  readonly labels: { readonly from: string; readonly to: string };
  readonly from: Snapshot;
  readonly to: Snapshot;
  readonly notCompared: readonly NotCompared[];
  readonly notes: readonly string[];
}

export async function readPair(project: Project, input: PairInput): Promise<SchemaPair> {
  const placeOf = (name: SideName) => (typeof name === "string" ? resolveTarget(project, name) : name);
  const [from, to] = [placeOf(input.from), placeOf(input.to)];
  const omissions = withoutHistory(input.omissions, [from, to].filter(isTarget));
  if (isTarget(from) && isTarget(to)) return pairOf(project, await readTargets(from, to, omissions));

  // Imported late, here and below: two live databases need no scratch server, nor the time to load its code.
  const { readWithFiles } = await import("./read-with-files");
  return pairOf(project, await readWithFiles(project, { from, to, omissions, dialect: input.dialect }));
}

async function readTargets(first: Target, second: Target, omissions: Omissions): Promise<Sides> {
  const [dialect, other] = [dialectOf(first), dialectOf(second)];
  if (dialect.name !== other.name) {
    throw usageError(
      "different_dialects",
      `${first.name} is ${dialect.title} and ${second.name} is ${other.title}, so they cannot be compared.`,
      "Choose two databases of one kind.",
    );
  }
  const [from, to] = await Promise.all([readSide(first, omissions), readSide(second, omissions)]);
  return { dialect, from, to, omissions, notes: [] };
}

export async function pairOf(project: Project, sides: Sides): Promise<SchemaPair> {
  const { dialect, from, to } = sides;
  const level = printsAlike(from.snapshot.server, to.snapshot.server)
    ? { from: from.snapshot, to: to.snapshot, notes: [] }
    : await (await import("./level-sides")).levelSides(project, sides);
  const homes = { from: from.extensionSchema, to: to.extensionSchema };
  return {
    dialect,
    labels: { from: from.label, to: to.label },
    from: level.from,
    to: dialect.schema.placeExtensions(level.from, level.to, homes),
    notCompared: distinct([...from.snapshot.notCompared, ...to.snapshot.notCompared]),
    notes: [...sides.notes, ...level.notes],
  };
}

function distinct(objects: readonly NotCompared[]): NotCompared[] {
  return [...new Map(objects.map((object) => [`${object.kind} ${object.name}`, object])).values()];
}
