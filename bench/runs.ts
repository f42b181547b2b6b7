import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandLineActor } from "@/lib/auth/actor";
import { type Context, contextOf } from "@/lib/auth/context";
import { renderBundle } from "@/lib/bundles/render-bundle";
import { type Address, revealUrl } from "@/lib/config/address";
import { loadProject } from "@/lib/config/load-project";
import { SignalboxError } from "@/lib/core/errors";
import { makePlan } from "@/lib/plans/make-plan";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { startRun } from "@/lib/runs/start-run";
import { closePoolOf } from "@/lib/targets/pools";
import { type Measurement, median, ROUNDS, runOnce } from "./measure";
import { withProject } from "./project";
import { judge, show } from "./report";
import { run } from "./schemas";

const MIGRATIONS = 500;

/** `server` must write to its disk at each commit, as the store does. */
export async function benchRuns(server: Address): Promise<void> {
  const target = { ...server, database: "runs" };
  await withProject({ bench: revealUrl(target) }, async (root) => {
    for (let version = 1; version <= MIGRATIONS; version++) {
      writeFileSync(
        join(root, "migrations", `${version}_table.sql`),
        `CREATE TABLE t${version} (id int PRIMARY KEY, name text);`,
      );
    }
    const context = await contextOf(await loadProject(root), commandLineActor());
    const rounds: Record<"ours" | "peer", Measurement>[] = [];
    while (rounds.length < ROUNDS) {
      await empty(context, server);
      const stored = await makePlan(context, {
        target: "app@bench",
        request: { origin: "migrations" },
        afresh: "unless-protected",
      });
      if (!stored) throw new Error("There is nothing to apply.");
      const ours = await timeRun(context, stored);

      await empty(context, server);
      writeFileSync(join(root, "upgrade.sql"), renderBundle(stored.plan, [])["upgrade.sql"]);
      const args = ["-qX", "-f", join(root, "upgrade.sql"), revealUrl({ ...target, password: undefined })];
      rounds.push({
        ours,
        peer: runOnce({ file: "psql", args, env: { PGPASSWORD: target.password?.reveal() ?? "" } }),
      });
    }
    const [ours, peer] = [median(rounds.map((each) => each.ours)), median(rounds.map((each) => each.peer))];
    show(`a run of ${MIGRATIONS} migrations`, ours);
    show("psql -f upgrade.sql", peer);
    judge("our time over psql's", ours.seconds / peer.seconds, 3);
  });
}

async function empty({ project }: Context, server: Address): Promise<void> {
  for (const target of project.targets) await closePoolOf(target);
  await run(server, ["DROP DATABASE IF EXISTS runs WITH (FORCE)", "CREATE DATABASE runs"]);
}

/** With its checks before and its verification after. */
async function timeRun(context: Context, stored: StoredPlan): Promise<Measurement> {
  const start = performance.now();
  const problem = await (await startRun(context, { stored, accepted: [] })).ended;
  if (problem) throw new SignalboxError(problem);
  return { seconds: (performance.now() - start) / 1000, output: "" };
}
