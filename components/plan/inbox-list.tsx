import Link from "next/link";
import type { InboxItem } from "@/lib/approvals/inbox";
import { paths } from "@/lib/core/links";
import { describeMoment } from "@/lib/core/words";
import { Empty } from "../ui/empty";
import { Badge, type Tone } from "../ui/tone";

const TASKS: Readonly<Record<InboxItem["task"], { tone: Tone; text: string }>> = {
  review: { tone: "accent", text: "to review" },
  apply: { tone: "good", text: "approved, to apply" },
  rework: { tone: "warning", text: "changes asked" },
};

export function InboxList({ items }: { items: readonly InboxItem[] }) {
  if (items.length === 0) {
    return (
      <Empty title="Nothing waits for you">
        Plans appear here when they need your review, or are ready to apply.
      </Empty>
    );
  }
  return (
    <ul className="panel divide-y divide-line">
      {items.map(({ entry: { id, title, target, author, askedAt }, task }) => (
        <li key={id} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2.5">
          <Badge tone={TASKS[task].tone}>{TASKS[task].text}</Badge>
          <Link href={paths.plan(id)} prefetch={false} className="link wrap-anywhere">
            Plan {id}: {title} on {target}
          </Link>
          <span className="wrap-anywhere ml-auto text-muted text-xs">
            {author}, {describeMoment(askedAt)}
          </span>
        </li>
      ))}
    </ul>
  );
}
