import type { Metadata } from "next";
import { screen } from "@/app/_server/respond";
import { disconnect } from "@/app/actions/connections";
import { PoolList } from "@/components/connections/pool-list";
import { listConnections } from "@/lib/server/connections";

export const metadata: Metadata = { title: "Connections" };

export default function ConnectionsPage() {
  return screen(async (context) => {
    const { targets, fleets } = context.project;
    return (
      <PoolList
        pools={listConnections(context)}
        limits={[...targets, ...fleets][0]?.limits}
        disconnect={disconnect}
      />
    );
  });
}
