import { inTransactionIfPossible, statementsIn } from "../scripts/body";
import { generatedByTool } from "../scripts/drafting";
import { scriptSource } from "../scripts/script-source";
import { sectionsOf } from "../scripts/sections";
import { concernsOf, latenessIn } from "./concerns";
import { evidenceIn, read } from "./files";
import { history } from "./history";
import { BREAKPOINT, draft } from "./new-files";

export const drizzleSource = scriptSource(
  {
    bodyOf(file, _direction, { dialect }) {
      const passages = sectionsOf(file.text, new RegExp(BREAKPOINT, "g"));
      return inTransactionIfPossible(dialect, file, statementsIn(dialect, file, passages));
    },
    whyNoDown: () => "has no down migration",
  },
  {
    format: "drizzle",
    title: "Drizzle",
    history,
    lacksDowns: true,
    sharesTransaction: true,
    evidenceIn,
    read,
    concernsOf,
    latenessIn,
    draft,
    blank({ name }) {
      throw generatedByTool(
        "Drizzle",
        `npx drizzle-kit generate --name=${name} (with --custom for an empty one)`,
      );
    },
  },
);
