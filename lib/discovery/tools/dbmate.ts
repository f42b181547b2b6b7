import { reference } from "../template";
import { type CommandTool, historyAt } from "./command-setups";
import { flagOf } from "./task-files";

export const dbmate: CommandTool = {
  format: "dbmate",
  program: /(?:^|\/|:-)dbmate(?:[@:]\S+)?\}?$/,
  prefix: "DBMATE_",
  read(invocation, { setting }) {
    const variable = flagOf(invocation, "env", "e")?.match(/^[A-Za-z_]\w*$/)?.[0] ?? "DATABASE_URL";
    return {
      folder:
        flagOf(invocation, "migrations-dir", "d") ?? setting("DBMATE_MIGRATIONS_DIR") ?? "db/migrations",
      url: flagOf(invocation, "url", "u") ?? invocation.variables[variable] ?? reference(variable),
      ...historyAt(flagOf(invocation, "migrations-table") ?? setting("DBMATE_MIGRATIONS_TABLE")),
    };
  },
};
