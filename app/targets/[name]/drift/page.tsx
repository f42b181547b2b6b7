import { nameIn, type WithName } from "@/app/_server/input";
import { acceptAsBaseline, checkDrift } from "@/app/actions/drift";
import { DriftReport } from "@/components/drift/drift-report";

export default async function DriftPage(segment: WithName) {
  const target = await nameIn(segment);
  return (
    <DriftReport
      target={target}
      check={checkDrift.bind(null, target)}
      accept={acceptAsBaseline.bind(null, target)}
    />
  );
}
