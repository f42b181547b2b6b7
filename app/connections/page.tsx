import type { Metadata } from "next";
import { PoolList } from "@/components/connections/pool-list";
import { listConnections } from "@/lib/server/connections";
import { screen } from "../_server/respond";
import { disconnect } from "../actions/connections";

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
