"use client";

import Link from "next/link";
import { useSelectedLayoutSegment } from "next/navigation";
import type { ReactNode } from "react";
import { paths } from "@/lib/core/links";
import { countOf } from "@/lib/core/words";
import { LinkButton } from "../ui/button";
import { PageHeading } from "../ui/headings";
import { Tabs } from "../ui/tabs";
import { Badge } from "../ui/tone";

interface TargetHeadingProps {
  readonly name: string;
  readonly engine: string;
  readonly place: string;
  readonly approvalsNeeded: number;
  /** For a tenant. */
  readonly fleet?: string;
  readonly children?: ReactNode;
}

const TABS = [
  { segment: null, label: "Migrations" },
  { segment: "schema", label: "Schema" },
  { segment: "drift", label: "Drift" },
  { segment: "activity", label: "Plans and runs" },
  { segment: "tasks", label: "Tasks" },
];

export function TargetHeading({ name, engine, place, approvalsNeeded, fleet, children }: TargetHeadingProps) {
  const current = useSelectedLayoutSegment();
  const tabs = TABS.map(({ segment, label }) => ({
    label,
    href: paths.target(name) + (segment ? `/${segment}` : ""),
    isCurrent: segment === current,
  }));
  return (
    <>
      <PageHeading title={name} actions={<LinkButton href={paths.compare(name)}>Compare with…</LinkButton>}>
        <span>{engine}</span>
        <span className="font-mono text-xs">{place}</span>
        {approvalsNeeded > 0 && <Badge tone="accent">needs {countOf(approvalsNeeded, "approval")}</Badge>}
        {fleet && (
          <Link href={paths.fleet(fleet)} prefetch={false} className="link">
            A tenant of {fleet}
          </Link>
        )}
        {children}
      </PageHeading>
      <Tabs label="Target" tabs={tabs} />
    </>
  );
}
