"use client";

import { useState } from "react";
import { countOf, listOf } from "@/lib/core/words";
import { compareVersions, labelOf } from "@/lib/sources/migration";
import type { KnownStatus } from "@/lib/targets/status";
import type { ReviewPlan } from "../plan/review-plan";
import { ActionButton } from "../ui/action-button";
import { Empty } from "../ui/empty";
import { Section } from "../ui/headings";
import { SearchField } from "../ui/search-field";
import { Notice } from "../ui/tone";
import { MigrationList, type MigrationRow } from "./migration-list";

export function Migrations({ status, reviewPlan }: { status: KnownStatus; reviewPlan?: ReviewPlan }) {
  const { target, format, pending, edited, missing } = status;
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
  const reviewAll = reviewPlan && pending.length > 0 && (
    <ActionButton look="primary" action={() => reviewPlan({ target, request: { origin: "migrations" } })}>
      Review {countOf(pending.length, "migration")}
    </ActionButton>
  );
  return (
    <>
      {edited.length > 0 && (
        <Notice tone="danger">
          {listOf(edited.map(labelOf))} changed after being applied here, so no plan can be made. Restore the
          file, and put the change into a new migration.
        </Notice>
      )}
      {missing.length > 0 && (
        <Notice tone="warning">
          There is no file for {listOf(missing.map(labelOf))}, applied here. Restore it from version control,
          or check out the branch that has it.
        </Notice>
      )}
      <SearchField label="Find a migration" value={search} onChange={setSearch} />
      <Section title="Pending" actions={reviewAll}>
        <MigrationList target={target} rows={matching(pendingRows(status))} reviewPlan={reviewPlan}>
          {pending.length > 0 ? "None of them matches." : "Nothing is pending. This target is up to date."}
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

function pendingRows({ pending }: KnownStatus): MigrationRow[] {
  return pending.map((each) => ({
    ...each,
    state: "pending",
    request: { origin: "migrations", to: each.version },
  }));
}

function appliedRows({ applied, edited, missing }: KnownStatus): MigrationRow[] {
  const editedVersions = new Set(edited.map(({ version }) => version));
  const rows = [
    ...applied.map(
      (each) => ({ ...each, state: editedVersions.has(each.version) ? "edited" : "applied" }) as const,
    ),
    ...missing.map((each) => ({ ...each, state: "missing" }) as const),
  ];
  return rows
    .sort((left, right) => compareVersions(right.version, left.version))
    .map((row, index) => ({ ...row, request: { origin: "rollback", steps: index + 1 } }));
}
