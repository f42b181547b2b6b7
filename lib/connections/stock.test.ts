import { describe, expect, onTestFinished, test } from "vitest";
import { loadProject } from "@/lib/config/load-project";
import { releaseAll } from "@/lib/core/release";
import { idOf } from "@/lib/dialects/activity";
import { dialects } from "@/lib/dialects/dialects";
import { adoptProject, poolOf, poolUsage } from "@/lib/targets/pools";
import { createDatabase } from "@/lib/testing/databases";
import { DIALECTS } from "@/lib/testing/programs";
import { createFolder } from "@/lib/testing/projects";
import { eventually } from "@/lib/testing/worker";

async function open(targets, connections = {}) {
  onTestFinished(releaseAll);
  const { root } = createFolder({
    "signalbox.yml": JSON.stringify({ connections, databases: { app: { targets } } }),
  });
  return loadProject(root);
}

describe.each(DIALECTS)("connections to %s", (dialect) => {
  const idIn = (target) => poolOf(target).look((session) => idOf(session, dialects[dialect].activity));

  test("are shared by the targets with one URL, survive being killed, and carry nothing over from a migration", async () => {
    const { url, execute } = await createDatabase(dialect);
    const [first, second] = (await open({ first: url, second: url })).targets;
    const id = await idIn(first);
    expect(await idIn(second)).toBe(id);

    await execute(dialect === "mysql" ? `KILL ${id}` : `SELECT pg_terminate_backend(${id})`);
    const next = await idIn(first);
    expect(next).not.toBe(id);
    await expect(poolOf(first).pin((session) => session.execute("SELEC"))).rejects.toThrow();
    expect(poolUsage()).toEqual([]);
    expect(await idIn(first)).not.toBe(next);
  });

  test("stay within the cap, give way least recently used first, and close when idle or replaced", async () => {
    const databases = await Promise.all(Array.from({ length: 5 }, () => createDatabase(dialect)));
    const urls = Object.fromEntries(databases.map(({ url }, index) => [`e${index}`, url]));
    const { targets } = await open(urls, { per_server: 4, idle: "1h" });
    const inUse = () =>
      poolUsage()
        .flatMap((usage) => usage.targets)
        .sort();
    for (const index of [0, 1, 2, 3, 0, 4]) await idIn(targets[index]);
    expect(inUse()).toEqual(["app@e0", "app@e2", "app@e3", "app@e4"]);

    const changed = await open({ ...urls, e0: urls.e1 }, { per_server: 4, idle: "1s" });
    adoptProject(changed);
    await eventually(() => expect(poolUsage()).toHaveLength(3));
    const ids = await Promise.all(Array.from({ length: 40 }, () => idIn(changed.targets[1])));
    expect(new Set(ids).size).toBe(4);
    await eventually(() => expect(poolUsage()).toEqual([]));
  });
});
