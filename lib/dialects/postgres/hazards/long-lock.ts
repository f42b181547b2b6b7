import { listOf } from "@/lib/core/words";
import { blockingOf } from "../../hazards/observed";
import type { HazardRule } from "../../hazards/rule";

export const longLock: HazardRule = {
  name: "long-lock",
  severity: "warning",
  harm: "blocking",
  advice: "Put the slow statement into a migration of its own, so that the lock is let go before it starts.",
  safeWay: {
    sql: "-- one migration for each table",
    rails: "# one migration for each table",
  },
  find(phrase) {
    const table = phrase.after("LOCK")?.without("TABLE", "ONLY").nameAt();
    const isMild = /ACCESS SHARE|ROW SHARE|IN ROW EXCLUSIVE|UPDATE EXCLUSIVE/.test(phrase.words.join(" "));
    return table && !isMild
      ? [{ table, describe: (name) => `Blocks ${name} until the transaction ends` }]
      : [];
  },
  // The table that is worked on is named, since its size decides how long the others wait.
  observe(observed) {
    const [slow] = observed.work;
    const idle = new Set(
      observed.held
        .map(({ table }) => table)
        .filter((table) => !observed.work.some((work) => work.table === table)),
    );
    const blocked = [...idle].map((table) => `${blockingOf(observed, table)} on ${table}`);
    return slow && idle.size > 0
      ? [{ seen: slow.table, describe: (name) => `Blocks ${listOf(blocked)} while it works through ${name}` }]
      : [];
  },
};
