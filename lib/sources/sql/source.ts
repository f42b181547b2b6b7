import type { Source } from "../source";
import { compose } from "./compose";
import { blank, draft } from "./draft";
import { readMigrations } from "./files";
import { deleteHistory, HISTORY_TABLE, readHistory, writeHistory } from "./history";

export const sqlSource: Source = {
  format: "sql",
  language: "sql",
  extension: ".sql",
  // Any number will do, as long as it never changes and is not another tool's.
  lockFactor: 1_396_852_568,
  ownTables: ({ historyTable }) => [historyTable ?? HISTORY_TABLE],
  readMigrations,
  readHistory,
  writeHistory,
  deleteHistory,
  compose,
  draft,
  blank,
};
