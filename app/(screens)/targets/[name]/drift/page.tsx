import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { acceptAsBaseline, checkDrift } from "@/app/actions/drift";
import { DriftReport } from "@/components/drift/drift-report";
import { may, requireTarget } from "@/lib/auth/permissions";

export default function DriftPage(segment: WithName) {
  return screen(async (context) => {
    const { name } = requireTarget(context, "view", await nameIn(segment));
    return (
      <DriftReport
        target={name}
        check={may(context.actor, "plan", name) ? checkDrift.bind(null, name) : undefined}
        accept={may(context.actor, "baseline", name) ? acceptAsBaseline.bind(null, name) : undefined}
      />
    );
  });
}
