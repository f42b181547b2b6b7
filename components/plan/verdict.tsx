import Link from "next/link";
import type { ReactNode } from "react";
import { countOf } from "@/lib/core/words";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Plan, Verdict as WayBackVerdict } from "@/lib/plans/plan";
import {
  allNotes,
  describeRehearsal,
  describeTarget,
  describeTool,
  describeWayBack,
} from "@/lib/plans/plan-words";
import { Badge, type Tone } from "../ui/tone";
import { hrefOfStep, hrefOfView } from "./plan-view";
import { VerdictRow } from "./verdict-row";

const WAY_BACK_TONES: Readonly<Record<WayBackVerdict, Tone>> = {
  proven: "good",
  differs: "warning",
  partial: "warning",
  unproven: "warning",
  none: "warning",
};

const HAZARDS_SHOWN = 5;

/** Is this safe? The children say whether it can be applied now, and hold the buttons. */
export function Verdict({ plan, children }: { plan: Plan; children: ReactNode }) {
  const { rehearsal, forward, wayBack } = plan;
  const notes = allNotes(plan);
  return (
    <section aria-label="Verdict" className="panel divide-y divide-line overflow-hidden">
      <VerdictRow tone={rehearsal.rehearsed ? "good" : "warning"} label="Rehearsal">
        {describeRehearsal(plan)} {describeTool(plan)}
      </VerdictRow>
      {plan.tenants && (
        <VerdictRow tone="neutral" label="Tenants">
          <details>
            <summary className="cursor-pointer">{describeTarget(plan)}</summary>
            {plan.tenants.names.toSorted().join(", ")}
          </details>
        </VerdictRow>
      )}
      <Hazards plan={plan} />
      <VerdictRow tone={WAY_BACK_TONES[wayBack.verdict]} label="Way back">
        {describeWayBack(plan)}
      </VerdictRow>
      {notes.length > 0 && (
        <VerdictRow tone={forward.copiedRows ? "warning" : "neutral"} label="Notes">
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </VerdictRow>
      )}
      {children}
    </section>
  );
}

function placeOf(version: string): string {
  return version ? `version ${version}` : "the SQL";
}

function Hazards({ plan: { forward, origin } }: { plan: Plan }) {
  const hrefOf = (version: string) =>
    origin === "mark"
      ? hrefOfView({ tab: "schema", q: "" })
      : hrefOfStep({ tab: "sql", q: "" }, forward.steps, version);
  const isDanger = ({ severity }: Hazard) => severity === "danger";
  const hazards = forward.hazards.toSorted((left, right) => Number(isDanger(right)) - Number(isDanger(left)));
  const [worst] = hazards;
  if (!worst) {
    return (
      <VerdictRow tone="good" label="Hazards">
        No statement was found that loses data, or that blocks a table for longer than a moment.
      </VerdictRow>
    );
  }
  return (
    <VerdictRow tone={worst.severity} label="Hazards">
      <ul className="flex flex-col gap-1">
        {hazards.slice(0, HAZARDS_SHOWN).map(({ rule, severity, consequence, version, statement }) => (
          <li key={[version, statement, rule, consequence].join()}>
            <Badge tone={severity}>{rule}</Badge> {consequence}
            {origin === "mark" ? ". See " : ", in "}
            <Link href={hrefOf(version)} prefetch={false} className="link">
              {origin === "mark" ? "how it differs" : placeOf(version)}
            </Link>
          </li>
        ))}
      </ul>
      {hazards.length > HAZARDS_SHOWN && (
        <Link
          href={hrefOfView({ tab: "sql", q: "", only: "hazards" })}
          prefetch={false}
          scroll={false}
          className="link mt-1 inline-block"
        >
          See all {countOf(hazards.length, "hazard")}
        </Link>
      )}
    </VerdictRow>
  );
}
