import { groupBy } from "@/lib/core/group-by";
import { type Change, subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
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

export function summariseChanges(
  from: Pick<Snapshot, "objects">,
  to: Pick<Snapshot, "objects">,
): ChangeSummary[] {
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

/** Stands in a table's definition for the clauses that are objects of their own. */
const GAP = "(…)";

const STATEMENT = /^(?:CREATE|ALTER|COMMENT|GRANT|REVOKE) /;

function withParts({ id, definition }: SchemaObject, parts: readonly SchemaObject[]): string {
  const unsaid = parts.filter((part) => !definition.includes(part.definition));
  const isClause = new Set(unsaid.filter((part) => !STATEMENT.test(part.definition)).map((part) => part.id));
  const placeOf = ({ id: own, parent = id }: SchemaObject) => {
    if (!isClause.has(own)) return "statements";
    return isClause.has(parent) ? parent : id;
  };
  const pieces = groupBy(unsaid, (part) => [placeOf(part)]);
  const statements = (pieces.get("statements") ?? []).map((part) => part.definition);

  // A part's own parts, such as a column's identity, go on its line. Its comment and grants go below.
  const clauses = (pieces.get(id) ?? []).map((part) => {
    const spelt = [part, ...(pieces.get(part.id) ?? [])].map((each) => each.definition.split(";\n"));
    statements.push(...spelt.flatMap(([, ...trimmings]) => trimmings));
    return `  ${spelt.map(([clause]) => clause).join(" ")}`;
  });
  const body = clauses.join(",\n");
  const head = definition.includes(GAP)
    ? definition.replace(GAP, () => `(\n${body}\n)`)
    : `${definition}\n${body}`;
  return [head.trimEnd(), ...statements].join(";\n");
}

/** The texts that differ between two sets, such as a plan's files then and now. */
export function summariseTexts(
  kind: string,
  before: ReadonlyMap<string, string>,
  after: ReadonlyMap<string, string>,
): ChangeSummary[] {
  const names = [...new Set([...before.keys(), ...after.keys()])];
  const differing = names.filter((name) => before.get(name) !== after.get(name));
  return differing.map((name) => {
    const kept = after.has(name) ? "alter" : "drop";
    const action = before.has(name) ? kept : "add";
    return {
      id: `${kind}:${name}`,
      action,
      kind,
      name,
      group: name,
      before: before.get(name),
      after: after.get(name),
    };
  });
}
