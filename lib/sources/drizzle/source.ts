import { failure } from "@/lib/core/errors";
import type { MigrationFile } from "../migration";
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
      if (passages.length > 1 && isLeftInComment(passages[0]?.text ?? "")) throw commentedOut(file);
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

function isLeftInComment(text: string): boolean {
  return /^\/\*/m.test(text) && !text.includes("*/");
}

function commentedOut({ shownAs }: MigrationFile): Error {
  return failure(
    "invalid_sql",
    `${shownAs} is commented out, as drizzle-kit pull writes it. Drizzle cuts it at each breakpoint, and cannot run it either.`,
    "Take out the /* and the */. For a database that has its tables already, then record it with: signalbox mark",
  );
}
