import { scriptSource } from "../scripts/script-source";
import { readBody } from "./body";
import { concernsOf, latenessIn } from "./concerns";
import { evidenceIn, read } from "./files";
import { history } from "./history";
import { lockOf } from "./lock";
import { blank, draft } from "./new-files";
import { withheldIn } from "./placeholders";
import { scriptConfigOf } from "./script-config";
import { restoringSession } from "./session-state";

export const flywaySource = scriptSource(
  {
    bodyOf: (file, _direction, order) => readBody(file, order),
    whyNoDown: ({ isRepeatable }) =>
      isRepeatable ? "is repeatable, and so has no undo" : "has no undo file",
    // Flyway's default schema is also where its migrations make their tables.
    firstSchema: ({ database }) => database.historySchema,
    restoring: restoringSession,
  },
  {
    format: "flyway",
    title: "Flyway",
    history,
    lockOf,
    evidenceIn,
    read,
    concernsOf,
    latenessIn,
    obstacleTo: ({ up }, setting) =>
      /^(?:true|false)$/.test(scriptConfigOf(up).get("shouldExecute") ?? "true")
        ? withheldIn(up, setting)
        : "has a shouldExecute condition",
    draft,
    blank,
  },
);
