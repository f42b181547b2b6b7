import type { Metadata } from "next";
import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { reviewPlan } from "@/app/actions/review-plan";
import { Groups } from "@/components/fleet/groups";
import { RolloutList } from "@/components/fleet/rollout-list";
import { PlanList } from "@/components/plan/plan-list";
import { PageHeading, Section } from "@/components/ui/headings";
import { may, requireFleet } from "@/lib/auth/permissions";
import { describeServer } from "@/lib/config/address";
import { isOfSchemas } from "@/lib/config/tenants";
import { listPlans } from "@/lib/plans/stored-plan";
import { listRollouts } from "@/lib/rollouts/stored-rollout";
import { dialectOf } from "@/lib/targets/pools";

const LISTED = 20;

export async function generateMetadata(segment: WithName): Promise<Metadata> {
  return { title: await nameIn(segment) };
}

export default function FleetPage(segment: WithName) {
  return screen(async (context) => {
    const fleet = requireFleet(context, "view", await nameIn(segment));
    const { name, address, database, environment } = fleet;
    const rollouts = await listRollouts(context, name, LISTED);
    return (
      <>
        <PageHeading title={name}>
          <span>
            {dialectOf(fleet).title}, a {isOfSchemas(fleet) ? "schema" : "database"} for each tenant
          </span>
          <span className="font-mono text-xs">{`${describeServer(address)}/${address.database}`}</span>
        </PageHeading>
        <Groups
          database={database.name}
          environment={environment}
          reviewPlan={may(context.actor, "plan", name) ? reviewPlan : undefined}
        />
        {rollouts.length > 0 && (
          <Section title="Rollouts">
            <RolloutList rollouts={rollouts} />
          </Section>
        )}
        <Section title="Plans">
          <PlanList plans={await listPlans(context, name, LISTED)} />
        </Section>
      </>
    );
  });
}
