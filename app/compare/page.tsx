import type { Metadata } from "next";
import { Suspense } from "react";
import { CompareForm } from "@/components/compare/compare-form";
import { ComparisonResult } from "@/components/compare/comparison-result";
import { Empty } from "@/components/ui/empty";
import { PageHeading } from "@/components/ui/headings";
import { Loading } from "@/components/ui/loading";
import { comparisonScript } from "@/lib/compare/schema-script";
import type { SearchParams } from "../_server/input";
import { currentProject } from "../_server/project";
import { screen } from "../_server/respond";
import { type CompareQuery, compareQuery, compareTargets } from "./query";

export const metadata: Metadata = { title: "Compare" };

export default function ComparePage({ searchParams }: { searchParams: SearchParams }) {
  return screen(async () => {
    const query = compareQuery.parse(await searchParams);
    const key = JSON.stringify(query);
    return (
      <>
        <PageHeading title="Compare" />
        <CompareForm key={key} targets={currentProject().targets.map(({ name }) => name)} chosen={query} />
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

function Result({ query }: { query: CompareQuery }) {
  return screen(async () => {
    const comparison = await compareTargets(query);
    return <ComparisonResult comparison={comparison} sql={comparisonScript(comparison)} />;
  });
}
