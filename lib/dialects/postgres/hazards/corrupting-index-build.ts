import type { HazardRule } from "../../hazards/rule";
import { indexCreated } from "../../reading/table-parts";

export const corruptingIndexBuild: HazardRule = {
  name: "corrupting-index-build",
  severity: "danger",
  harm: "data",
  advice: "Upgrade the server to 14.4 or later first.",
  safeWay: {
    sql: "SHOW server_version;",
    rails: "ActiveRecord::Base.connection.database_version",
  },
  find(phrase, { server }) {
    const builds =
      indexCreated(phrase)?.isConcurrent || (phrase.after("REINDEX") && phrase.has("CONCURRENTLY"));
    const describe = () =>
      `On PostgreSQL ${server?.version}, an index that is built concurrently can miss rows`;
    return builds && /^14\.[0-3]$/.test(server?.version ?? "") ? [{ describe }] : [];
  },
};
