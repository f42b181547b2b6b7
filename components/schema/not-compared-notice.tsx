import { countOf } from "@/lib/core/words";
import type { NotCompared } from "@/lib/schema/snapshot";
import { Notice } from "../ui/tone";

export function NotComparedNotice({ objects }: { objects: readonly NotCompared[] }) {
  if (objects.length === 0) return null;
  return (
    <Notice tone="warning">
      <details open={objects.length <= 5}>
        <summary className="cursor-pointer">
          {countOf(objects.length, "object is", "objects are")} not compared
        </summary>
        <ul className="mt-1">
          {objects.map(({ kind, name, reason }) => (
            <li key={`${kind} ${name}`}>
              {kind} {name}: {reason}
            </li>
          ))}
        </ul>
      </details>
    </Notice>
  );
}
