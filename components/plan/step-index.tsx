"use client";

import { useRouter } from "next/navigation";
import { type MouseEvent, useEffect, useRef, useState, useTransition } from "react";
import { countOf } from "@/lib/core/words";
import type { Severity } from "@/lib/dialects/hazards/rule";
import { labelOf, type MigrationName } from "@/lib/sources/migration";
import { CheckBox } from "../ui/field";
import { Spinner } from "../ui/loading";
import { SideIndex, SideList } from "../ui/side-index";
import { ToneIcon } from "../ui/tone";
import { hrefOfView, type PlanView, pageOfStep } from "./plan-view";

interface StepIndexProps {
  /** Those that the view's filter lets through. */
  readonly entries: readonly (MigrationName & { readonly severity?: Severity })[];
  readonly total: number;
  readonly hasHazards: boolean;
  readonly view: PlanView;
}

const TYPING_PAUSE_MS = 250;

export function StepIndex({ entries, total, hasHazards, view }: StepIndexProps) {
  const router = useRouter();
  const [text, setText] = useState(view.q);
  const [isLoading, load] = useTransition();
  const pause = useRef<number>(undefined);
  useEffect(() => () => window.clearTimeout(pause.current), []);

  const filter = (q: string, only: PlanView["only"]) =>
    load(() => router.replace(hrefOfView({ tab: view.tab, q, only }), { scroll: false }));
  const search = (q: string) => {
    setText(q);
    window.clearTimeout(pause.current);
    pause.current = window.setTimeout(() => filter(q, view.only), TYPING_PAUSE_MS);
  };
  const turnTo = (event: MouseEvent, href: string) => {
    if (event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    load(() => router.push(href));
  };

  return (
    <SideIndex label="Migrations" search={{ label: "Search names and SQL", value: text, onChange: search }}>
      <div className="flex min-h-6 items-center gap-2 text-muted">
        <span role="status">
          {entries.length === total ? countOf(total, "migration") : `${entries.length} of ${total}`}
        </span>
        <span className="flex-1">{isLoading && <Spinner />}</span>
        {hasHazards && (
          <CheckBox
            label="Only hazards"
            checked={view.only === "hazards"}
            onChange={(event) => filter(text, event.target.checked ? "hazards" : undefined)}
          />
        )}
      </div>
      {entries.length > 0 && (
        <SideList>
          <ol>
            {entries.map((entry, position) => {
              const page = pageOfStep(position);
              const isHere = page === view.page;
              const href = `${isHere ? "" : hrefOfView({ ...view, page })}#v${entry.version}`;
              return (
                <li key={entry.version}>
                  <a
                    href={href}
                    title={labelOf(entry)}
                    onClick={isHere ? undefined : (event) => turnTo(event, href)}
                    className={`flex gap-2 border-l-2 px-2.5 py-1 hover:bg-subtle ${isHere ? "border-accent/50" : "border-transparent text-muted"}`}
                  >
                    <span className="flex-1 truncate">{entry.name || entry.version}</span>
                    {entry.severity && <ToneIcon tone={entry.severity} />}
                    {entry.severity && <span className="sr-only">{entry.severity}</span>}
                  </a>
                </li>
              );
            })}
          </ol>
        </SideList>
      )}
    </SideIndex>
  );
}
