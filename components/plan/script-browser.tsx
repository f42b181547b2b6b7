import { groupBy } from "@/lib/core/group-by";
import { pageOf } from "@/lib/core/page";
import { countOf } from "@/lib/core/words";
import type { Plan, Script } from "@/lib/plans/plan";
import { searchSteps } from "@/lib/plans/search-steps";
import { Code } from "../code/code";
import { Empty } from "../ui/empty";
import { Pager } from "../ui/pager";
import { BESIDE_INDEX } from "../ui/side-index";
import type { Discussion } from "./discussion";
import { hrefOfView, type PlanView, STEPS_A_PAGE } from "./plan-view";
import { StepCard } from "./step-card";
import { isLong } from "./step-excerpt";
import { StepIndex } from "./step-index";

interface ScriptBrowserProps {
  readonly plan: Plan;
  readonly script: Script;
  readonly view: PlanView;
  readonly discussion: Discussion;
}

export function ScriptBrowser({ plan, script, view, discussion }: ScriptBrowserProps) {
  const steps = searchSteps(script, { text: view.q, onlyHazards: view.only === "hazards" });
  const page = pageOf(steps, view.page ?? 1, STEPS_A_PAGE);
  const byVersion = groupBy(script.hazards, ({ version }) => [version]);
  const hazardsOf = (version: string) => byVersion.get(version) ?? [];
  const entries = steps.map(({ version, name }) => {
    const severities = hazardsOf(version).map(({ severity }) => severity);
    return { version, name, severity: severities.includes("danger") ? ("danger" as const) : severities[0] };
  });
  const hasIndex = script.steps.length > 1 || script.steps.some((step) => isLong(step));

  return (
    <div id="steps" className={hasIndex ? BESIDE_INDEX : undefined}>
      {hasIndex && (
        <StepIndex
          entries={entries}
          total={script.steps.length}
          hasHazards={script.hazards.length > 0}
          view={{ ...view, page: page.number }}
        />
      )}
      <div className="flex min-w-0 flex-col gap-4">
        <details className="panel">
          <summary className="cursor-pointer px-3 py-2 text-muted">
            It starts with {countOf(plan.session.length, "session setting")}
          </summary>
          <div className="pb-2">
            <Code text={plan.session.map((sql) => `${sql};`).join("\n")} />
          </div>
        </details>
        {steps.length === 0 && (
          <Empty title="No migration matches">The search looks at versions, names and SQL.</Empty>
        )}
        {page.items.map((step) => (
          <StepCard
            key={step.version}
            step={step}
            script={script === plan.forward ? "forward" : "reverse"}
            discussion={discussion}
            source={plan.files[step.file]}
            language={plan.source.language}
            hazards={hazardsOf(step.version)}
            view={view}
          />
        ))}
        <Pager page={page} hrefOf={(number) => `${hrefOfView({ ...view, page: number })}#steps`} />
      </div>
    </div>
  );
}
