"use client";

import type { Rename } from "@/lib/schema/change";
import { Section } from "../ui/headings";
import { useShowMore } from "../ui/show-more";

interface RenameOffersProps {
  readonly renames: readonly Rename[];
  readonly taken: ReadonlySet<Rename>;
  onToggle(rename: Rename): void;
}

const AT_FIRST = 8;

export function RenameOffers({ renames, taken, onToggle }: RenameOffersProps) {
  const [shown, showMore] = useShowMore(renames, AT_FIRST);
  if (renames.length === 0) return null;
  return (
    <Section title="Possible renames">
      <div className="panel divide-y divide-line">
        <p className="bg-subtle px-3 py-2 text-muted">
          Each is a drop beside a like add. Unless you tick it, the old one is dropped with its data.
        </p>
        {shown.map((rename) => (
          <label
            key={`${rename.from} ${rename.to}`}
            className="wrap-anywhere flex items-center gap-2 px-3 py-2"
          >
            <input
              type="checkbox"
              checked={taken.has(rename)}
              onChange={() => onToggle(rename)}
              className="size-4 shrink-0"
            />
            <span>
              Rename <code className="text-xs">{rename.from}</code> to{" "}
              <code className="text-xs">{rename.to}</code>
            </span>
          </label>
        ))}
        {showMore}
      </div>
    </Section>
  );
}
