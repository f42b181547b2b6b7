import Link from "next/link";
import { paths } from "@/lib/core/links";
import { describeMoment } from "@/lib/core/words";
import type { PlanEntry } from "@/lib/plans/stored-plan";
import { PageHeading } from "../ui/headings";

export function PlanHeading({ entry: { id, title, target, createdAt, digest } }: { entry: PlanEntry }) {
  const heading = (
    <>
      {title} on{" "}
      <Link href={paths.target(target)} prefetch={false} className="link">
        {target}
      </Link>
    </>
  );
  return (
    <PageHeading title={heading}>
      <span>Plan {id}</span>
      <span>{describeMoment(createdAt)}</span>
      {digest && (
        <span title={digest}>
          Digest <span className="font-mono text-xs">{digest.slice(0, 12)}</span>
        </span>
      )}
    </PageHeading>
  );
}
