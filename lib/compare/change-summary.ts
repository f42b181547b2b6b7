import { type Change, subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import { groupBy } from "@/lib/schema/graph";
import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";

/** A change as people read it. The parts of an added or dropped object are within its definition. */
export interface ChangeSummary {
  readonly id: string;
  readonly action: Change["action"];
  readonly kind: string;
  readonly name: string;
  /** The name of the outermost object that it belongs to, such as a column's table, or else its own. */
  readonly group: string;
  readonly before?: string;
  readonly after?: string;
}

export function summariseChanges(from: Snapshot, to: Snapshot): ChangeSummary[] {
  const changes = compareSnapshots(from, to);
  const objects = new Map([...from.objects, ...to.objects].map((object) => [object.id, object]));
  const whole = new Set(
    changes.filter(({ action }) => action !== "alter").map((change) => subjectOf(change).id),
  );
  const isPart = (change: Change) => whole.has(subjectOf(change).parent ?? "");

  const parts = groupBy(changes.filter(isPart).map(subjectOf), (part) => {
    const outermost = ancestorsOf(part, objects).findLast((each) => whole.has(each.id)) ?? part;
    return [outermost.id];
  });

  const summaries = changes
    .filter((change) => !isPart(change))
    .map((change): ChangeSummary => {
      const subject = subjectOf(change);
      const { id, kind, name } = subject;
      const spell = (object: SchemaObject) => withParts(object, parts.get(id) ?? []);
      return {
        id,
        action: change.action,
        kind,
        name,
        group: ancestorsOf(subject, objects).at(-1)?.name ?? name,
        before: change.action === "add" ? undefined : spell(change.from),
        after: change.action === "drop" ? undefined : spell(change.to),
      };
    });
  return summaries.sort((left, right) => left.group.localeCompare(right.group, "en"));
}

/** Innermost first. */
function ancestorsOf(object: SchemaObject, objects: ReadonlyMap<string, SchemaObject>): SchemaObject[] {
  const parent = objects.get(object.parent ?? "");
  return parent ? [parent, ...ancestorsOf(parent, objects)] : [];
}

function withParts({ definition }: SchemaObject, parts: readonly SchemaObject[]): string {
  const unsaid = parts.filter((part) => !definition.includes(part.definition));
  return [definition, ...unsaid.map((part) => part.definition.replace(/^/gm, "  "))].join("\n");
}
