import type { Metadata } from "next";
import { Suspense } from "react";
import { compareQuery, openView } from "@/app/_server/compare-query";
import type { SearchParams } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { planChanges } from "@/app/actions/plan-changes";
import { saveMigration } from "@/app/actions/save-migration";
import { CompareForm } from "@/components/compare/compare-form";
import type { CompareView } from "@/components/compare/compare-view";
import { ComparisonResult } from "@/components/compare/comparison-result";
import { Empty } from "@/components/ui/empty";
import { PageHeading } from "@/components/ui/headings";
import { Loading } from "@/components/ui/loading";
import { may, visiblePart } from "@/lib/auth/permissions";
import { changesMade, forwardStatements } from "@/lib/compare/compare-schemas";
import { comparisonScript } from "@/lib/compare/schema-script";
import { schemaFilesOf } from "@/lib/compare/side-name";
import { queryOf } from "@/lib/core/links";

export const metadata: Metadata = { title: "Compare" };

export default function ComparePage({ searchParams }: { searchParams: SearchParams }) {
  return screen(async (context) => {
    const query = compareQuery.parse(await searchParams);
    const project = visiblePart(context.project, context.actor);
    const sides = [
      ...project.targets.map(({ name }) => name),
      ...schemaFilesOf(project).map(({ shownAs }) => shownAs),
    ];
    // Choosing among the changes keeps the page in place.
    const key = queryOf({ ...query, seen: undefined, pick: undefined, rename: undefined });
    return (
      <>
        <PageHeading title="Compare" />
        <CompareForm key={key} names={sides} chosen={query} />
        {query.from && query.to ? (
          <Suspense key={`${key} result`} fallback={<Loading>Reading both schemas</Loading>}>
            <Result query={query} />
          </Suspense>
        ) : (
          <Empty title="Choose two targets">
            You will see how their schemas differ, and the SQL that closes the gap.
          </Empty>
        )}
      </>
    );
  });
}

function Result({ query }: { query: CompareView }) {
  return screen(async (context) => {
    const { view, pair, changes, renames, choice } = await openView(context, query);
    const statements = forwardStatements(pair, choice);
    const target = context.project.targets.find(
      ({ name }) => name === view.from && may(context.actor, "plan", name),
    );
    const hasMigrations = Boolean(target?.database.migrationFolders.length);
    return (
      <ComparisonResult
        choices={{ view, changes, renames, made: changesMade(pair, choice) }}
        wasOutdated={query.seen !== undefined && query.seen !== view.seen}
        limits={{ notes: pair.notes, notCompared: pair.notCompared }}
        statements={statements}
        sql={comparisonScript(pair, statements, choice)}
        actions={{
          plan: target && planChanges.bind(null, view),
          save: hasMigrations ? saveMigration.bind(null, view) : undefined,
        }}
      />
    );
  });
}
