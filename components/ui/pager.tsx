import type { Page } from "@/lib/core/page";
import { LinkButton } from "./button";

interface PagerProps {
  readonly page: Omit<Page<never>, "items">;
  readonly noun?: string;
  hrefOf(number: number): string;
}

export function Pager({ page, noun = "Page", hrefOf }: PagerProps) {
  const { number, pages } = page;
  if (pages === 1) return null;
  return (
    <nav aria-label={`${noun}s`} className="flex items-center justify-center gap-3">
      {number > 1 && (
        <LinkButton href={hrefOf(number - 1)} prefetch={false}>
          Previous
        </LinkButton>
      )}
      <span className="text-muted">
        {noun} {number} of {pages}
      </span>
      {number < pages && (
        <LinkButton href={hrefOf(number + 1)} prefetch={false}>
          Next
        </LinkButton>
      )}
    </nav>
  );
}
