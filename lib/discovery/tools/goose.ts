import { isEngine } from "../engines";
import { parametersOf } from "../safe-url";
import { withDefaults } from "../template";
import { urlOfParts } from "../tool-setup";
import { type CommandSettings, type CommandTool, historyAt } from "./command-setups";
import { flagOf } from "./task-files";

const COMMAND = /^(?:up|up-by-one|up-to|down|down-to|redo|reset|status|version)$/;
const FLAG_WITH_VALUE = /^--?(?:dir|table|env|timeout|certfile|ssl-cert|ssl-key)$/;

export const goose: CommandTool = {
  format: "goose",
  program: /(?:^|\/|:-)goose(?:@\S+)?\}?$/,
  prefix: "GOOSE_",
  read(invocation, variables) {
    const { words } = invocation;
    const plain = words.filter(
      (word, at) => !word.startsWith("-") && !FLAG_WITH_VALUE.test(words[at - 1] ?? ""),
    );
    // It is `goose DRIVER DBSTRING COMMAND`, or `goose COMMAND` with the two in variables.
    const [driver, url] = COMMAND.test(plain[2] ?? "") ? plain : [];
    const engine = [driver, variables.setting("GOOSE_DRIVER")]
      .map((each) => withDefaults(each ?? ""))
      .find(isEngine);
    const connection = url ?? variables.url("GOOSE_DBSTRING");
    return {
      folder: flagOf(invocation, "dir") ?? variables.setting("GOOSE_MIGRATION_DIR"),
      ...(connection && loginOf(connection)),
      engine,
      ...historyAt(flagOf(invocation, "table") ?? variables.setting("GOOSE_TABLE")),
    };
  },
};

/** goose takes each driver's own connection string: `user:password@tcp(host)/name`, or `host=… dbname=…`. */
function loginOf(text: string): Pick<CommandSettings, "url" | "user" | "password"> {
  if (/^[^/]*@tcp\(/.test(text)) return { url: `mysql://${text}` };
  if (!/^\w+=/.test(text)) return { url: text };
  const { host, port, dbname, user, password, ...rest } = parametersOf(text, /\s+/);
  const query = Object.entries(rest)
    .map((pair) => pair.join("="))
    .join("&");
  return { url: urlOfParts({ scheme: "postgres", host, port, database: dbname, query }), user, password };
}
