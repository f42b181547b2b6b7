import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Address, revealUrl } from "@/lib/config/address";
import { loadProject } from "@/lib/config/load-project";
import { SignalboxError } from "@/lib/core/errors";
import { inParallel } from "@/lib/core/in-parallel";
import { disconnect, poolUsage } from "@/lib/targets/pools";
import { readStatus } from "@/lib/targets/status";
import { withProject } from "./project";
import { judge, show } from "./report";

const REQUESTS = 10_000;
const TIMED = 300;

export function benchPools(server: Address): Promise<void> {
  return withProject({ bench: revealUrl(server) }, async (root) => {
    writeFileSync(join(root, "migrations", "1_first.sql"), "SELECT 1;");
    const project = await loadProject(root);
    const ask = async (from = project) => {
      const status = await readStatus(from, "app@bench");
      if ("problem" in status) throw new SignalboxError(status.problem);
    };
    // As the dashboard does for each request, this reads the configuration again.
    const request = async (): Promise<void> => ask(await loadProject(root));
    const serve = async (count: number): Promise<void> => {
      await inParallel(Array.from({ length: count }), 10, request);
    };
    await serve(REQUESTS / 10);
    const before = footprint();
    await serve(REQUESTS);
    const after = footprint();
    judge(`connections gained in ${REQUESTS} requests`, after.connections - before.connections, 0);
    judge("megabytes of heap gained", after.megabytes - before.megabytes, 2);

    const [pooled, unpooled] = [await timed(ask), await timed(() => disconnect().then(() => ask()))];
    show(`${TIMED} statuses, pooled`, { seconds: pooled, output: "" });
    show("the same, connecting each time", { seconds: unpooled, output: "" });
    judge("the first over the second", pooled / unpooled, 1 / 5);
  });
}

function footprint(): { connections: number; megabytes: number } {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  const connections = poolUsage().reduce((sum, { busy, idle }) => sum + busy + idle, 0);
  return { connections, megabytes: process.memoryUsage().heapUsed / 1e6 };
}

async function timed(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  for (let count = 0; count < TIMED; count++) await work();
  return (performance.now() - start) / 1000;
}
