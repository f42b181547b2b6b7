import type { Change } from "./change";
import type { SchemaObject, Snapshot } from "./snapshot";

/** The objects that differ: first those that go, then the rest in the order of `to`. */
export function compareSnapshots<Item extends SchemaObject>(
  from: Pick<Snapshot<Item>, "objects">,
  to: Pick<Snapshot<Item>, "objects">,
): Change<Item>[] {
  const unmatched = new Map(from.objects.map((object) => [object.id, object]));
  const changes: Change<Item>[] = [];
  for (const wanted of to.objects) {
    const present = unmatched.get(wanted.id);
    unmatched.delete(wanted.id);
    if (!present) changes.push({ action: "add", to: wanted });
    else if (present.definition !== wanted.definition) {
      changes.push({ action: "alter", from: present, to: wanted });
    }
  }
  const drops = [...unmatched.values()].map((object): Change<Item> => ({ action: "drop", from: object }));
  return [...drops, ...changes];
}
