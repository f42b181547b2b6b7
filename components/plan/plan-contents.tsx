import type { Plan } from "@/lib/plans/plan";
import { describeWayBack } from "@/lib/plans/plan-words";
import type { SinceLastPlan } from "@/lib/plans/since-last-plan";
import { ChangeBrowser } from "../compare/change-browser";
import { Empty } from "../ui/empty";
import { Section } from "../ui/headings";
import { Tabs } from "../ui/tabs";
import { DiscussionTab } from "./discussion-tab";
import { hrefOfView, type PlanView } from "./plan-view";
import type { Discussion } from "./review";
import { ScriptBrowser } from "./script-browser";

interface PlanContentsProps {
  readonly plan: Plan;
  readonly view: PlanView;
  readonly discussion: Discussion;
  readonly since?: SinceLastPlan;
}

export function PlanContents({ plan, view, discussion, since }: PlanContentsProps) {
  const { forward, reverse, rehearsal } = plan;
  const tab = (name: PlanView["tab"], label: string, count?: number) => {
    return { href: hrefOfView({ tab: name, q: "" }), label, count, isCurrent: view.tab === name };
  };
  const tabs = [
    tab("sql", "SQL", forward.steps.length),
    tab("schema", "Schema change", rehearsal.rehearsed ? rehearsal.changes.length : undefined),
    tab("way-back", "Way back", reverse.steps.length),
    ...(since ? [tab("since", `Since plan ${since.earlierId}`, since.changes.length)] : []),
    tab("discussion", "Discussion", discussion.remarks.length),
  ];
  return (
    <>
      <Tabs label="Plan" tabs={tabs} />
      {view.tab === "sql" && (
        <ScriptBrowser plan={plan} script={forward} view={view} discussion={discussion} />
      )}
      {view.tab === "schema" && <SchemaChange plan={plan} />}
      {view.tab === "way-back" && <WayBack plan={plan} view={view} discussion={discussion} />}
      {view.tab === "since" && since && <Since since={since} />}
      {view.tab === "discussion" && <DiscussionTab plan={plan} discussion={discussion} />}
    </>
  );
}

function SchemaChange({ plan: { rehearsal } }: { plan: Plan }) {
  if (!rehearsal.rehearsed)
    return <Empty title="Not known">Only a rehearsal can show what the SQL does to the schema.</Empty>;
  if (rehearsal.changes.length === 0)
    return <Empty title="The schema does not change">This plan changes only rows and the history.</Empty>;
  return <ChangeBrowser changes={rehearsal.changes} sides={["Before", "After"]} />;
}

function WayBack({ plan, view, discussion }: PlanContentsProps) {
  const { reverse, wayBack } = plan;
  if (reverse.steps.length === 0) return <Empty title="There is no way back">{describeWayBack(plan)}</Empty>;
  return (
    <>
      {wayBack.differences.length > 0 && (
        <Section title="What did not come back as it was">
          <ChangeBrowser changes={wayBack.differences} sides={["As it was", "After the way back"]} />
        </Section>
      )}
      <ScriptBrowser plan={plan} script={reverse} view={view} discussion={discussion} />
    </>
  );
}

function Since({ since: { earlierId, changes } }: { since: SinceLastPlan }) {
  if (changes.length > 0)
    return <ChangeBrowser changes={changes} sides={[`Plan ${earlierId}`, "This plan"]} />;
  return (
    <Empty title="The migrations' SQL and the schema that it starts from are the same">
      The plans differ elsewhere: in a file's comments, the history, the settings or the rehearsal.
    </Empty>
  );
}
