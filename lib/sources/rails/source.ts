import { hasExtension, isNumbered } from "../folder";
import type { Source } from "../source";
import { compose } from "./compose";
import { blank, draft } from "./draft";
import { readMigrations } from "./files";
import { environment, history, ownTables } from "./history";
import { perform } from "./perform";
import { runCode } from "./run-code";

export const railsSource: Source = {
  format: "rails",
  title: "Rails",
  language: "ruby",
  history,
  ownTables,
  // Active Record's own, so that Signalbox and `rails db:migrate` exclude each other.
  lockOf: () => 2_053_462_845,
  evidenceIn: (files) => files.find((file) => isNumbered(file) && hasExtension(file, ".rb")),
  read: (files) => ({ migrations: readMigrations(files.filter((file) => hasExtension(file, ".rb"))) }),
  environment,
  compose,
  perform,
  runCode,
  draft,
  blank,
};
