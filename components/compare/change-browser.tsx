"use client";

import type { ReactNode } from "react";
import type { ChangeSummary } from "@/lib/compare/change-summary";
import { Empty } from "../ui/empty";
import { useShowMore } from "../ui/show-more";
import { BESIDE_INDEX, SideIndex, SideList } from "../ui/side-index";
import { useSearch } from "../ui/use-search";
import { ACTIONS, ChangeCard, type SideNames } from "./change-card";

const AT_FIRST = 60;

const searchedText = ({ kind, name, group }: ChangeSummary) => `${kind} ${name} ${group}`;

interface ChangeBrowserProps {
  readonly changes: readonly ChangeSummary[];
  readonly sides: SideNames;
  /** What stands at the end of a change's heading. */
  controlOf?(change: ChangeSummary): ReactNode;
}

/** A tree of changed objects, beside their definitions. */
export function ChangeBrowser({ changes, sides, controlOf }: ChangeBrowserProps) {
  const [matching, search] = useSearch("Find an object", changes, searchedText);
  const [shown, showMore] = useShowMore(matching, AT_FIRST);

  return (
    <div className={BESIDE_INDEX}>
      <SideIndex label="Changed objects" search={search}>
        {matching.length > 0 && (
          <SideList>
            <ul>
              {shown.map((change, index) => (
                <TreeItem
                  key={change.id}
                  change={change}
                  startsGroup={change.group !== shown[index - 1]?.group}
                />
              ))}
            </ul>
            {showMore}
          </SideList>
        )}
      </SideIndex>
      <div className="flex min-w-0 flex-col gap-3">
        {matching.length === 0 && (
          <Empty title="No change matches">The search looks at names and kinds.</Empty>
        )}
        {shown.map((change) => (
          <ChangeCard key={change.id} change={change} sides={sides} control={controlOf?.(change)} />
        ))}
        {showMore}
      </div>
    </div>
  );
}

function TreeItem({
  change: { id, action, name, group },
  startsGroup,
}: {
  change: ChangeSummary;
  startsGroup: boolean;
}) {
  const isPart = name !== group;
  const { sign, colour, word } = ACTIONS[action];
  return (
    <li>
      {isPart && startsGroup && <p className="truncate px-3 py-1 text-muted">{group}</p>}
      <a
        href={`#${encodeURIComponent(id)}`}
        title={name}
        className={`flex gap-2 py-1 pr-3 hover:bg-subtle ${isPart ? "pl-6" : "pl-3"}`}
      >
        <span aria-hidden className={`font-mono ${colour}`}>
          {sign}
        </span>
        <span className="sr-only">{word}</span>
        <span className="truncate">{name.startsWith(`${group}.`) ? name.slice(group.length + 1) : name}</span>
      </a>
    </li>
  );
}
