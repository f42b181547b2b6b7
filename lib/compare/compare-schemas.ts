import type { Project } from "@/lib/config/project";
import type { DialectName } from "@/lib/core/dialect-name";
import { usageError } from "@/lib/core/errors";
import type { Rename, SchemaStatement } from "@/lib/schema/change";
import type { NotCompared, Omissions } from "@/lib/schema/snapshot";
import { dialectOf } from "@/lib/targets/pools";
import { type ChangeSummary, summariseChanges } from "./change-summary";
import { levelSides } from "./level-sides";
import { readSide, resolveTarget, withoutHistory } from "./side";

export interface ComparisonInput {
  /** Each is a target's name or a URL. */
  readonly from: string;
  readonly to: string;
  readonly omissions: Omissions;
  /** Drops and adds to carry out as renames. */
  readonly renames?: readonly Rename[];
}

export interface Comparison {
  readonly from: string;
  readonly to: string;
  readonly dialect: DialectName;
  readonly changes: readonly ChangeSummary[];
  /** What turns `from` into `to`. */
  readonly statements: readonly SchemaStatement[];
  /** Drops beside a like add, which were not taken as renames. */
  readonly possibleRenames: readonly Rename[];
  readonly notCompared: readonly NotCompared[];
  readonly notes: readonly string[];
}

export async function compareSchemas(project: Project, input: ComparisonInput): Promise<Comparison> {
  const targets = [resolveTarget(project, input.from), resolveTarget(project, input.to)] as const;
  const [dialect, other] = [dialectOf(targets[0]), dialectOf(targets[1])];
  if (dialect.name !== other.name) {
    throw usageError(
      "different_dialects",
      `${targets[0].name} is ${dialect.title} and ${targets[1].name} is ${other.title}, so they cannot be compared.`,
      "Choose two databases of one kind.",
    );
  }
  const omissions = withoutHistory(input.omissions, targets);
  const [from, to] = await Promise.all([readSide(targets[0], omissions), readSide(targets[1], omissions)]);
  const level = await levelSides(project, { dialect, from, to, omissions });
  const { renames = [] } = input;
  const possibleRenames = dialect.schema
    .suggestRenames(level.from, level.to)
    .filter((suggested) => !renames.some((taken) => taken.from === suggested.from));
  return {
    from: from.label,
    to: to.label,
    dialect: dialect.name,
    changes: summariseChanges(level.from, level.to),
    statements: dialect.schema.migrate(level.from, level.to, { renames }),
    possibleRenames,
    notCompared: distinct([...from.snapshot.notCompared, ...to.snapshot.notCompared]),
    notes: level.notes,
  };
}

function distinct(objects: readonly NotCompared[]): NotCompared[] {
  return [...new Map(objects.map((object) => [`${object.kind} ${object.name}`, object])).values()];
}
