import type { SkippedTarget } from "@/lib/config/project";
import { countOf } from "@/lib/core/words";

export function SkippedList({ skipped }: { skipped: readonly SkippedTarget[] }) {
  if (skipped.length === 0) return null;
  return (
    <details className="text-muted">
      <summary className="cursor-pointer py-1">
        {countOf(skipped.length, "entry is", "entries are")} skipped
      </summary>
      <ul className="wrap-anywhere mt-1 flex flex-col gap-1 pl-4">
        {skipped.map(({ target, reason }) => (
          <li key={target}>
            <span className="font-medium">{target}</span>: {reason}
          </li>
        ))}
      </ul>
    </details>
  );
}
