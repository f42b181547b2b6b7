import { hasExtension, isNumbered } from "../folder";
import { scriptSource } from "../scripts/script-source";
import { NO_TRANSACTION, readBody } from "./body";
import { readMigrations } from "./files";
import { history } from "./history";
import { blank, draft } from "./new-files";

export const sqlSource = scriptSource(
  { bodyOf: (file, _direction, { dialect }) => readBody(dialect, file), whyNoDown: () => "has no down file" },
  {
    format: "sql",
    title: "Signalbox",
    history,
    optOut: NO_TRANSACTION,
    evidenceIn: (files) => files.find((file) => isNumbered(file) && hasExtension(file, ".sql")),
    read: (files) => ({ migrations: readMigrations(files.filter((file) => hasExtension(file, ".sql"))) }),
    draft,
    blank,
  },
);
