import type { ReactNode } from "react";
import { SearchField, type SearchFieldProps } from "./search-field";

/** A grid for a SideIndex and what it leads to. On a narrow screen the index stands above. */
export const BESIDE_INDEX = "grid items-start gap-4 lg:grid-cols-[17rem_minmax(0,1fr)]";

interface SideIndexProps {
  readonly label: string;
  readonly search: SearchFieldProps;
  readonly children: ReactNode;
}

/** The part of a SideIndex that scrolls. */
export function SideList({ children }: { children: ReactNode }) {
  return <div className="panel relative overflow-y-auto py-1 max-lg:max-h-44">{children}</div>;
}

/** A searchable list that stays in view. */
export function SideIndex({ label, search, children }: SideIndexProps) {
  return (
    <nav
      aria-label={label}
      className="flex min-w-0 flex-col gap-2 lg:sticky lg:top-4 lg:max-h-[calc(100vh-2rem)]"
    >
      <div className="shrink-0">
        <SearchField {...search} />
      </div>
      {children}
    </nav>
  );
}
