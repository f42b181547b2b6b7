import type { Source } from "../source";
import { deleteHistory } from "../sql/history";
import { compose } from "./compose";
import { blank, draft } from "./draft";
import { readMigrations } from "./files";
import { environment, ownTables, readHistory, writeHistory } from "./history";
import { perform } from "./perform";
import { runCode } from "./run-code";

export const railsSource: Source = {
  format: "rails",
  language: "ruby",
  extension: ".rb",
  // Active Record's own, so that Signalbox and `rails db:migrate` exclude each other.
  lockFactor: 2_053_462_845,
  ownTables,
  readMigrations,
  readHistory,
  writeHistory,
  deleteHistory,
  environment,
  compose,
  perform,
  runCode,
  draft,
  blank,
};
