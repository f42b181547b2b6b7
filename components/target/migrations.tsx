"use client";

import { useState } from "react";
import { countOf } from "@/lib/core/words";
import { labelOf } from "@/lib/sources/migration";
import type { KnownStatus } from "@/lib/targets/status";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton, type PathAction } from "../ui/action-button";
import { Empty } from "../ui/empty";
import { Section } from "../ui/headings";
import { SearchField } from "../ui/search-field";
import { Concerns } from "./concerns";
import { MigrationList, type MigrationRow } from "./migration-list";

interface MigrationsProps {
  readonly status: KnownStatus;
  readonly reviewPlan?: ReviewPlan;
  readonly makeBaseline?: PathAction;
}

export function Migrations({ status, reviewPlan, makeBaseline }: MigrationsProps) {
  const { target, format, pending, concerns } = status;
  const [search, setSearch] = useState("");
  if (!format) {
    return (
      <Empty title="This database is only inspected">
        To migrate it, name its migrations in signalbox.yml.
      </Empty>
    );
  }
  const matching = (rows: readonly MigrationRow[]) =>
    rows.filter((row) => labelOf(row).toLowerCase().includes(search.trim().toLowerCase()));
  const applied = appliedRows(status);
  if (applied.length + pending.length + concerns.length === 0)
    return <NoMigrations makeBaseline={makeBaseline} />;
  const nonePending = `Nothing is pending.${status.failed.length > 0 ? "" : " This target is up to date."}`;
  const reviewAll = reviewPlan && pending.length > 0 && (
    <span className="flex flex-wrap gap-2">
      <ActionButton action={() => reviewPlan({ target, request: { origin: "mark" } })}>
        Mark as applied…
      </ActionButton>
      <ActionButton look="primary" action={() => reviewPlan({ target, request: { origin: "migrations" } })}>
        Review {countOf(pending.length, "migration")}
      </ActionButton>
    </span>
  );
  return (
    <>
      <Concerns target={target} concerns={concerns} reviewPlan={reviewPlan} />
      <SearchField label="Find a migration" value={search} onChange={setSearch} />
      <Section title="Pending" actions={reviewAll}>
        <MigrationList target={target} rows={matching(pendingRows(status))} reviewPlan={reviewPlan}>
          {pending.length > 0 ? "None of them matches." : nonePending}
        </MigrationList>
      </Section>
      <Section title="Applied, newest first">
        <MigrationList target={target} rows={matching(applied)} reviewPlan={reviewPlan}>
          {applied.length > 0 ? "None of them matches." : "Nothing has been applied yet."}
        </MigrationList>
      </Section>
    </>
  );
}

function NoMigrations({ makeBaseline }: Pick<MigrationsProps, "makeBaseline">) {
  return (
    <Empty title="There are no migrations yet">
      <p>
        If this database has a schema already, write that down as the first migration, and mark it as applied
        here.
      </p>
      {makeBaseline && (
        <div className="mt-3">
          <ActionButton action={makeBaseline}>Make a baseline</ActionButton>
        </div>
      )}
    </Empty>
  );
}

function pendingRows({ pending, concerns }: KnownStatus): MigrationRow[] {
  const flagged = new Map(concerns.map(({ version, kind }) => [version, kind]));
  return pending.map((each) => {
    const flag = flagged.get(each.version);
    return {
      ...each,
      flag,
      request: flag === "cannot-run" ? undefined : { origin: "migrations", to: each.version },
    };
  });
}

function appliedRows({ applied, edited, missing, failed }: KnownStatus): MigrationRow[] {
  const editedVersions = new Set(edited.map(({ version }) => version));
  let steps = 0;
  return [
    ...failed.map((each) => ({ ...each, flag: "failed" as const })),
    ...applied.toReversed().map(
      (each): MigrationRow => ({
        ...each,
        flag: editedVersions.has(each.version) ? "edited" : undefined,
        request: each.isRepeatable ? undefined : { origin: "rollback", steps: ++steps },
      }),
    ),
    ...missing.toReversed().map((each) => ({ ...each, flag: "missing" as const })),
  ];
}
