import { hasExtension, isNumbered } from "../folder";
import { scriptSource } from "../scripts/script-source";
import { readBody } from "./body";
import { readMigrations } from "./files";
import { history } from "./history";
import { blank, draft } from "./new-files";

export const sqlSource = scriptSource(
  { bodyOf: (file, _direction, { dialect }) => readBody(dialect, file), whyNoDown: () => "has no down file" },
  {
    format: "sql",
    title: "Signalbox",
    history,
    evidenceIn: (files) => files.find((file) => isNumbered(file) && hasExtension(file, ".sql")),
    read: (files) => ({ migrations: readMigrations(files.filter((file) => hasExtension(file, ".sql"))) }),
    draft,
    blank,
  },
);
