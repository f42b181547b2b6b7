import type { ReactNode } from "react";
import { listOf } from "@/lib/core/words";
import type { Plan, StepWayBack } from "@/lib/plans/plan";
import { describeWayBack, lossesOf } from "@/lib/plans/plan-words";
import { labelOf } from "@/lib/sources/migration";
import { Code } from "../code/code";
import { ChangeBrowser } from "../compare/change-browser";
import { ActionButton, type PathAction } from "../ui/action-button";
import { Empty } from "../ui/empty";
import { Section } from "../ui/headings";
import { Badge, Notice } from "../ui/tone";

const STEPS_LISTED = 20;

interface WayBackTabProps {
  readonly plan: Plan;
  /** Makes the plan again, with a generated way back where one is missing or wrong. */
  readonly generate?: PathAction;
  /** The SQL. */
  readonly children: ReactNode;
}

export function WayBackTab({ plan, generate, children }: WayBackTabProps) {
  const { forward, reverse, wayBack } = plan;
  const { steps = [], differences } = wayBack;
  const losses = lossesOf(forward).map(({ consequence }) => consequence);
  const listed = steps.filter(
    ({ verdict }, index) => index < STEPS_LISTED || verdict === "none" || verdict === "differs",
  );
  return (
    <>
      {losses.length > 0 && (
        <Notice tone="warning">No way back restores the data that is lost here: {listOf(losses, 10)}.</Notice>
      )}
      {listed.length > 0 && (
        <Section title="Each migration">
          <ul className="panel divide-y divide-line">
            {listed.map((step) => (
              <StepVerdict key={step.version} step={step} />
            ))}
          </ul>
        </Section>
      )}
      {generate && steps.some(({ verdict }) => verdict === "none" || verdict === "differs") && (
        <div>
          <ActionButton action={generate}>Make a plan with a generated way back</ActionButton>
        </div>
      )}
      {differences.length > 0 && (
        <Section title="What did not come back as it was">
          <ChangeBrowser changes={differences} sides={["As it was", "After the way back"]} />
        </Section>
      )}
      {reverse.steps.length > 0 ? (
        children
      ) : (
        <Empty title="There is no way back">{describeWayBack(plan)}</Empty>
      )}
    </>
  );
}

function StepVerdict({ step }: { step: StepWayBack }) {
  const { verdict, differing, isShared, isGenerated, offer } = step;
  return (
    <li className="px-4 py-2">
      <div className="wrap-anywhere flex flex-wrap items-center gap-x-3">
        <Badge tone={verdict === "proven" ? "good" : "warning"}>{verdict}</Badge>
        {labelOf(step)}
        {isGenerated && <Badge tone="warning">generated</Badge>}
        {differing.length > 0 && <span className="text-muted">in {listOf(differing)}</span>}
        {isShared && <span className="text-muted">judged with its neighbours</span>}
      </div>
      {offer && offer.length > 0 && (
        <details className="mt-1">
          <summary className="cursor-pointer text-muted">
            A generated way back, which restores the schema and no data
          </summary>
          <Code text={offer.map((sql) => `${sql};`).join("\n")} />
        </details>
      )}
    </li>
  );
}
