import type { Page } from "@/lib/core/page";
import { LinkButton } from "./button";

export function Pager({
  page,
  hrefOf,
}: {
  page: Omit<Page<never>, "items">;
  hrefOf: (number: number) => string;
}) {
  const { number, pages } = page;
  if (pages === 1) return null;
  return (
    <nav aria-label="Pages" className="flex items-center justify-center gap-3">
      {number > 1 && (
        <LinkButton href={hrefOf(number - 1)} prefetch={false}>
          Previous
        </LinkButton>
      )}
      <span className="text-muted">
        Page {number} of {pages}
      </span>
      {number < pages && (
        <LinkButton href={hrefOf(number + 1)} prefetch={false}>
          Next
        </LinkButton>
      )}
    </nav>
  );
}
