import { parametersOf } from "../safe-url";
import { soleVariable, withDefaults } from "../template";
import type { CommandTool } from "./command-setups";
import { flagOf } from "./task-files";

export const golangMigrate: CommandTool = {
  format: "golang-migrate",
  program: /(?:^|\/|:-)migrate(?:[@:]\S+)?\}?$|^\$\{\w*MIGRATE\w*\}$/,
  read(invocation, variables) {
    const url = flagOf(invocation, "database");
    if (!url) return {};
    const value = variables.setting(soleVariable(url) ?? "") ?? url;
    const [, query] = withDefaults(value).split("?");
    const table = parametersOf(query)["x-migrations-table"];
    return {
      folder: flagOf(invocation, "path") ?? flagOf(invocation, "source")?.replace(/^file:(?:\/\/)?/, ""),
      url,
      historyTable: table?.match(/^\w+$/)?.[0],
    };
  },
};
