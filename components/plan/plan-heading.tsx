import { describeMoment } from "@/lib/core/words";
import type { PlanEntry } from "@/lib/plans/stored-plan";
import { TitleOnTarget } from "../target/title-on-target";
import { PageHeading } from "../ui/headings";

export function PlanHeading({
  entry: { id, title, target, author, createdAt, digest },
}: {
  entry: PlanEntry;
}) {
  return (
    <PageHeading title={<TitleOnTarget title={title} target={target} />}>
      <span>
        Plan {id}, by {author}
      </span>
      <span>{describeMoment(createdAt)}</span>
      {digest && (
        <span title={digest}>
          Digest <span className="font-mono text-xs">{digest.slice(0, 12)}</span>
        </span>
      )}
    </PageHeading>
  );
}
