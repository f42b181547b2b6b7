import { textIn } from "../history/row";
import type { HistoryTable } from "../history/table";

export const history: HistoryTable = {
  usualName: "signalbox_migrations",
  searchesPath: true,
  columns: { version: "text", name: "text", checksum: "text" },
  key: "version",
  checksum: "checksum",
  create: ({ dialect, history: { sqlName } }) => [
    `CREATE TABLE IF NOT EXISTS ${sqlName} (
  version varchar(64) NOT NULL PRIMARY KEY,
  name varchar(255) NOT NULL,
  checksum varchar(64) NOT NULL,
  applied_at ${dialect.instantType} NOT NULL DEFAULT CURRENT_TIMESTAMP
)`,
  ],
  entriesOf: ({ history: { rows } }) =>
    rows.map((row) => {
      const version = textIn(row, "version");
      return { version, name: textIn(row, "name"), checksum: textIn(row, "checksum"), where: { version } };
    }),
};
