import type { HazardRule } from "./rule";

export const noLockTimeout: HazardRule = {
  name: "no-lock-timeout",
  severity: "warning",
  harm: "failure",
  advice: "Keep a limit, and let the run try again.",
  safeWay: {
    sql: "SET lock_timeout = '10s';",
    rails: "execute \"SET lock_timeout = '10s'\"",
  },
  find(phrase) {
    const value = phrase.after("SET")?.without("SESSION", "LOCAL").after("LOCK_TIMEOUT")?.tokens.at(-1)?.text;
    const describe = () => "Lets a statement wait for a lock without limit, while traffic queues behind it";
    return /^'?0+(?:m?s)?'?$/.test(value ?? "") ? [{ describe }] : [];
  },
};
