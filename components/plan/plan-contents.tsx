import type { Plan } from "@/lib/plans/plan";
import type { SinceLastPlan } from "@/lib/plans/since-last-plan";
import { ChangeBrowser } from "../compare/change-browser";
import { shortenChange } from "../compare/shorten-change";
import type { PathAction } from "../ui/action-button";
import { Empty } from "../ui/empty";
import { Tabs } from "../ui/tabs";
import type { Discussion } from "./discussion";
import { DiscussionTab } from "./discussion-tab";
import { hrefOfView, type PlanView } from "./plan-view";
import { ScriptBrowser } from "./script-browser";
import { WayBackTab } from "./way-back-tab";

interface PlanContentsProps {
  readonly plan: Plan;
  readonly view: PlanView;
  readonly discussion: Discussion;
  readonly since?: SinceLastPlan;
  readonly generate?: PathAction;
}

export function PlanContents({ plan, view, discussion, since, generate }: PlanContentsProps) {
  const { forward, reverse, rehearsal } = plan;
  const tab = (name: PlanView["tab"], label: string, count?: number) => {
    return { href: hrefOfView({ tab: name, q: "" }), label, count, isCurrent: view.tab === name };
  };
  const tabs = [
    tab("sql", "SQL", forward.steps.length),
    plan.origin === "mark"
      ? tab("schema", "How the schema differs", plan.unlikeBuild?.length)
      : tab("schema", "Schema change", rehearsal.rehearsed ? rehearsal.changes.length : undefined),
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
      {view.tab === "schema" &&
        (plan.origin === "mark" ? <UnlikeBuild plan={plan} /> : <SchemaChange plan={plan} />)}
      {view.tab === "way-back" && (
        <WayBackTab plan={plan} generate={generate}>
          <ScriptBrowser plan={plan} script={reverse} view={view} discussion={discussion} />
        </WayBackTab>
      )}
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

function UnlikeBuild({ plan: { unlikeBuild, target } }: { plan: Plan }) {
  if (!unlikeBuild)
    return <Empty title="Not known">The migrations could not be replayed. The hazard says why.</Empty>;
  if (unlikeBuild.length === 0)
    return <Empty title="It does not differ">{target} has just what the migrations build.</Empty>;
  return <ChangeBrowser changes={unlikeBuild} sides={["What the migrations build", target]} />;
}

function Since({ since: { earlierId, changes } }: { since: SinceLastPlan }) {
  if (changes.length > 0)
    return <ChangeBrowser changes={changes.map(shortenChange)} sides={[`Plan ${earlierId}`, "This plan"]} />;
  return (
    <Empty title="The migrations' SQL and the schema that it starts from are the same">
      The plans differ elsewhere: in a file's comments, the history, the settings or the rehearsal.
    </Empty>
  );
}
