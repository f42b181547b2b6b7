import { scriptSource } from "../scripts/script-source";
import { readBody } from "./body";
import { evidenceIn, read } from "./files";
import { history } from "./history";
import { lockOf } from "./lock";
import { settingsOf } from "./names";
import { blank, draft } from "./new-files";
import { withheldIn } from "./placeholders";
import { scriptConfigOf } from "./script-config";

export const flywaySource = scriptSource(
  {
    bodyOf: (file, _direction, order) => readBody(file, order),
    whyNoDown: ({ isRepeatable }) =>
      isRepeatable ? "is repeatable, and so has no undo" : "has no undo file",
    // Flyway's default schema is also where its migrations make their tables.
    settings: ({ dialect, target: { database } }) =>
      database.historySchema
        ? dialect.settings.searchPath([...new Set([database.historySchema, "public"])])
        : [],
  },
  {
    format: "flyway",
    title: "Flyway",
    history,
    lockOf,
    evidenceIn,
    read,
    latenessOf(_migration, { target: { database } }, isLate) {
      if (!isLate || settingsOf(database).out_of_order) return undefined;
      return {
        remark: "Flyway refuses to migrate while it is there.",
        unlessAllowed: `set databases.${database.name}.flyway.out_of_order`,
      };
    },
    obstacleTo: ({ up }, setting) =>
      (scriptConfigOf(up).get("shouldExecute") ?? "true") === "true"
        ? withheldIn(up, setting)
        : "has a shouldExecute condition",
    draft,
    blank,
  },
);
