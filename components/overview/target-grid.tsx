"use client";

import { toProblem } from "@/lib/core/errors";
import { useDriftFeed } from "../drift/drift-badge";
import type { ReviewPlan } from "../plan/review-plan";
import { ProblemBox } from "../ui/problem-box";
import { TargetCell } from "./target-cell";
import { useStatusFeed } from "./use-statuses";

interface Row {
  readonly database: string;
  readonly engine?: string;
  /** One for each environment. `target` is absent where the database has none. */
  readonly targets: readonly {
    readonly environment: string;
    readonly target?: string;
    readonly mayPlan: boolean;
  }[];
}

interface TargetGridProps {
  readonly environments: readonly string[];
  readonly rows: readonly Row[];
  readonly reviewPlan: ReviewPlan;
}

/** A table on a wide screen, and a stack of databases on a phone. */
export function TargetGrid({ environments, rows, reviewPlan }: TargetGridProps) {
  const error = useStatusFeed();
  useDriftFeed();
  return (
    <>
      {error && <ProblemBox problem={toProblem(error)} />}
      <div className="panel overflow-x-auto">
        <table className="w-full table-fixed text-left max-md:block">
          <thead className="bg-subtle text-muted max-md:hidden">
            <tr>
              <th scope="col" className="w-44 px-4 py-2 font-medium">
                Database
              </th>
              {environments.map((name) => (
                <th key={name} scope="col" className="w-60 border-line border-l px-4 py-2 font-medium">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody className="max-md:block">
            {rows.map(({ database, engine, targets }) => (
              <tr key={database} className="border-line border-t max-md:block max-md:first:border-0">
                <th
                  scope="row"
                  className="wrap-anywhere px-4 py-3 align-top font-semibold max-md:block max-md:bg-subtle max-md:py-2"
                >
                  {database}
                  <span className="font-normal text-muted text-xs max-md:ml-2 md:block">{engine}</span>
                </th>
                {targets.map(({ environment, target, mayPlan }) => (
                  <td
                    key={environment}
                    className="border-line px-4 py-3 align-top max-md:block max-md:border-t max-md:empty:hidden md:border-l"
                  >
                    {target && (
                      <TargetCell
                        target={target}
                        environment={environment}
                        reviewPlan={mayPlan ? reviewPlan : undefined}
                      />
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
