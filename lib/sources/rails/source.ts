import type { Source } from "../source";
import { compose } from "./compose";
import { draft } from "./draft";
import { readMigrations } from "./files";
import { ownTables, readHistory, writeHistory } from "./history";
import { perform } from "./perform";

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
  compose,
  perform,
  draft,
};
