"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useState } from "react";
import { TENANT, tenantTargetName } from "@/lib/config/tenants";
import { toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { countOf, listOf } from "@/lib/core/words";
import type { Census, Group } from "@/lib/targets/groups";
import type { ReviewPlan } from "../plan/review-plan";
import { fetchValue } from "../shell/fetch-value";
import { ActionButton } from "../ui/action-button";
import { Button } from "../ui/button";
import { Empty } from "../ui/empty";
import { Section } from "../ui/headings";
import { Loading } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";
import { useShowMore } from "../ui/show-more";
import { Badge, Notice } from "../ui/tone";

interface GroupsProps {
  readonly database: string;
  readonly environment: string;
  readonly reviewPlan?: ReviewPlan;
}

const TENANTS_AT_FIRST = 24;

/** The fleet by version and schema. */
export function Groups(props: GroupsProps) {
  const name = `${props.database}@${props.environment}`;
  const [round, setRound] = useState(0);
  const { data: census, error } = useQuery({
    queryKey: ["census", name, round],
    queryFn: ({ signal }) =>
      fetchValue<Census>(`/api${paths.fleet(name)}${round > 0 ? "?afresh" : ""}`, signal),
    gcTime: 0,
  });
  const [unreadable, showMore] = useShowMore(census?.unreadable ?? [], 5);
  return (
    <Section
      title="Tenants"
      actions={census && <Button onClick={() => setRound(round + 1)}>Read them again</Button>}
    >
      {error && <ProblemBox problem={toProblem(error)} />}
      {!census && !error && <Loading>Reading each tenant's history and schema</Loading>}
      {unreadable.map(({ tenant, problem }) => (
        <Notice key={tenant} tone="danger">
          {problem.message}
        </Notice>
      ))}
      {showMore}
      {census?.groups.length === 0 && (
        <Empty title="No tenant was read">Check its tenants in signalbox.yml.</Empty>
      )}
      {census?.groups.map((group) => (
        <GroupCard key={group.name} group={group} {...props} />
      ))}
    </Section>
  );
}

/** Each tenant has a schema of another name, so a group's objects are named without one. */
function withoutSchema(name: string): string {
  return name === TENANT ? "the schema itself" : name.replaceAll(`${TENANT}.`, "");
}

function GroupCard({ group, database, environment, reviewPlan }: GroupsProps & { group: Group }) {
  const { name, tenants, at, pending, differing } = group;
  const [shown, showMore] = useShowMore(tenants.toSorted(), TENANTS_AT_FIRST);
  const request = { origin: "migrations", groupOf: name } as const;
  return (
    <article aria-label={`The group of ${name}`} className="panel overflow-hidden">
      <header className="flex flex-wrap items-center gap-x-3 gap-y-1 border-line border-b bg-subtle px-4 py-2">
        <h3 className="wrap-anywhere font-medium">
          {countOf(tenants.length, "tenant")} {at ? `at ${at}` : "with nothing applied"}
        </h3>
        <Badge tone={pending > 0 ? "accent" : "good"}>
          {pending > 0 ? `${pending} pending` : "up to date"}
        </Badge>
        {differing && <Badge tone="warning">odd</Badge>}
        {reviewPlan && pending > 0 && (
          <span className="ml-auto">
            <ActionButton
              aria-label={`Review the group of ${name}`}
              action={() => reviewPlan({ target: `${database}@${environment}`, request })}
            >
              Review
            </ActionButton>
          </span>
        )}
      </header>
      {differing && (
        <p className="wrap-anywhere border-line border-b bg-warning-soft px-4 py-2">
          Unlike most at this version in{" "}
          {listOf(differing.map(withoutSchema), 10) || "its history or its settings"}.
        </p>
      )}
      <ul className="flex flex-wrap gap-x-4 px-4 py-2">
        {shown.map((tenant) => (
          <li key={tenant} className="wrap-anywhere">
            <Link
              href={paths.target(tenantTargetName({ database: { name: database }, environment }, tenant))}
              prefetch={false}
              className="link inline-block min-w-6 py-1"
            >
              {tenant}
            </Link>
          </li>
        ))}
      </ul>
      {showMore}
    </article>
  );
}
