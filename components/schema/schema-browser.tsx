"use client";

import dynamic from "next/dynamic";
import { useSearchParams } from "next/navigation";
import type { SchemaEntry } from "@/lib/compare/browse-schema";
import { toProblem } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import { Empty } from "../ui/empty";
import { Loading } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";
import { useShowMore } from "../ui/show-more";
import { BESIDE_INDEX, SideIndex, SideList } from "../ui/side-index";
import { useSearch } from "../ui/use-search";
import { EntryDetail } from "./entry-detail";
import { NotComparedNotice } from "./not-compared-notice";
import { ObjectLink } from "./object-link";
import { useSchema } from "./use-schema";

const Diagram = dynamic(() => import("./diagram").then((module) => module.Diagram), {
  loading: () => <Loading>Drawing</Loading>,
});

const AT_FIRST = 200;

export function SchemaBrowser({ target }: { target: string }) {
  const chosenId = useSearchParams().get("object");
  const { data, error } = useSchema(target);
  if (error) return <ProblemBox problem={toProblem(error)} />;
  if (!data) return <Loading>Reading the schema</Loading>;

  const { entries, server, notCompared } = data;
  // A new PostgreSQL database has `public` already.
  if (notCompared.length === 0 && entries.length <= 1 && entries.every(({ kind }) => kind === "schema"))
    return <Empty title="The schema is empty">Apply its migrations to build it.</Empty>;
  const chosen = entries.find(({ id }) => id === chosenId);
  return (
    <>
      <NotComparedNotice objects={notCompared} />
      <div className={BESIDE_INDEX}>
        <EntryIndex entries={entries} chosen={chosen} server={server} />
        <div className="flex min-w-0 flex-col gap-4">
          {chosen && <EntryDetail entry={chosen} />}
          {(!chosen || chosen.table) && <Diagram entries={entries} chosen={chosen} />}
        </div>
      </div>
    </>
  );
}

function searchedText({ kind, name, table }: SchemaEntry): string {
  const columns = table?.columns.map((column) => column.name) ?? [];
  return [kind, name, ...columns].join("\n");
}

function EntryIndex({
  entries,
  chosen,
  server,
}: {
  entries: readonly SchemaEntry[];
  chosen?: SchemaEntry;
  server: string;
}) {
  const [matching, search] = useSearch("Find an object or a column", entries, searchedText);
  const [shown, showMore] = useShowMore(matching, AT_FIRST);
  return (
    <SideIndex label="Objects" search={search}>
      <p role="status" className="text-muted text-xs">
        {countOf(matching.length, "object")} on {server}
      </p>
      {matching.length > 0 && (
        <SideList>
          <ul>
            {shown.map(({ id, kind, name }) => (
              <li key={id}>
                <ObjectLink
                  id={id}
                  aria-current={id === chosen?.id ? "true" : undefined}
                  className="flex items-baseline gap-2 px-3 py-1 hover:bg-subtle aria-[current]:bg-accent-soft"
                >
                  <span title={name} className="flex-1 truncate">
                    {name}
                  </span>
                  {kind !== "table" && <span className="text-muted text-xs">{kind}</span>}
                </ObjectLink>
              </li>
            ))}
          </ul>
          {showMore}
        </SideList>
      )}
    </SideIndex>
  );
}
