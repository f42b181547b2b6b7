import Link from "next/link";

export interface Tab {
  readonly href: string;
  readonly label: string;
  readonly count?: number;
  readonly isCurrent: boolean;
}

/** Links rather than panels, so that each has an address to share. */
export function Tabs({ label, tabs }: { label: string; tabs: readonly Tab[] }) {
  return (
    <nav aria-label={label} className="flex flex-wrap gap-x-1 border-line border-b">
      {tabs.map(({ href, label, count, isCurrent }) => (
        <Link
          key={href}
          href={href}
          scroll={false}
          prefetch={false}
          aria-current={isCurrent ? "page" : undefined}
          className="-mb-px border-transparent border-b-2 px-1 py-2 text-muted hover:text-ink aria-[current]:border-accent aria-[current]:font-medium aria-[current]:text-ink sm:px-3"
        >
          {label}
          {count !== undefined && (
            <span className="ml-1.5 rounded-full bg-subtle px-1.5 py-0.5 text-xs">
              {count.toLocaleString("en")}
            </span>
          )}
        </Link>
      ))}
    </nav>
  );
}
