import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Address, revealUrl } from "@/lib/config/address";
import { inParallel } from "@/lib/core/in-parallel";
import { dialects } from "@/lib/dialects/dialects";
import { administer } from "@/lib/targets/administer";
import { libpqVariables } from "./libpq";
import { type Measurement, type Program, runAside, signalboxWith } from "./measure";
import { withProject } from "./project";
import { judge, show } from "./report";
import { run } from "./schemas";

const CAP = 20;
const CHANGE = (column: string) => `ALTER TABLE orders ADD ${column} text`;

const CONNECTIONS = `
  SELECT count(*)::int AS n
  FROM pg_stat_activity
  WHERE application_name = 'signalbox' AND pid <> pg_backend_pid()`;

/** Each is run once: a round takes minutes. */
export async function benchTenants(server: Address, count: number): Promise<void> {
  const names = Array.from({ length: count }, (_, index) => `tenant_${index}`);
  await run(server, ["CREATE DATABASE model"]);
  await run({ ...server, database: "model" }, ["CREATE TABLE orders (id int PRIMARY KEY, total int)"]);
  await inParallel(names, 2, (name) =>
    run(server, [`CREATE DATABASE ${name} TEMPLATE model STRATEGY file_copy`]),
  );

  const url = revealUrl({ ...server, database: "tenant_X" }).replace("_X", "_{tenant}");
  await withProject({ bench: { url, tenants: { like: "tenant_%" } } }, async (root) => {
    writeFileSync(join(root, "migrations", "1_note.sql"), `${CHANGE("note")};`);
    const signalbox = (...args: string[]) =>
      watched(server, {
        ...signalboxWith(...args),
        cwd: root,
        env: { XDG_CACHE_HOME: root },
      });

    const planning = await signalbox("plan", "app@bench");
    show("plan: grouping and one rehearsal", planning);
    const rollout = await signalbox("apply", "app@bench", "--yes");
    show("apply: grouping again, and a rollout", rollout);
    const changing = await runAside(loop(server, names, CHANGE("remark")));
    show("a psql loop that migrates", changing);
    judge("the rollout alone over the loop", (rollout.seconds - planning.seconds) / changing.seconds, 3);
    judge("all of apply over the loop", rollout.seconds / changing.seconds, 3);

    const status = await signalbox("status", "app@bench", "--check");
    show(`status of ${count} tenants`, status);
    const asking = await runAside(loop(server, names, "SELECT version FROM signalbox_migrations"));
    show("a psql loop that asks", asking);
    judge("our time over the loop's", status.seconds / asking.seconds, 1);
    judge("most connections at once", Math.max(status.connections, rollout.connections), CAP);
  });
}

function loop(server: Address, names: readonly string[], sql: string): Program {
  const env = { ...libpqVariables(server), SQL: sql };
  return {
    file: "sh",
    args: ["-ec", 'for name; do psql -qX -d "$name" -c "$SQL"; done', "sh", ...names],
    env,
  };
}

/** With the most connections that the server saw meanwhile. */
function watched(address: Address, program: Program): Promise<Measurement & { connections: number }> {
  return administer(dialects.postgres, { name: "the benchmark", address }, async (session) => {
    let [connections, isDone] = [0, false];
    const running = runAside(program).finally(() => {
      isDone = true;
    });
    running.catch(() => {});
    for (; !isDone; await sleep(200)) {
      const [row] = await session.query<{ n: number }>(CONNECTIONS);
      connections = Math.max(connections, row?.n ?? 0);
    }
    return { ...(await running), connections };
  });
}
