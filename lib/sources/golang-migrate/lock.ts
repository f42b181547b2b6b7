import type { Target } from "@/lib/config/project";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import type { Dialect, ToolKey } from "@/lib/dialects/dialect";
import { crc32Of } from "@/lib/dialects/postgres/crc32";
import { historyNameOf, historySchemaOf } from "../history/read";
import { history } from "./history";

const SALTED = "* 1486364155 % 4294967296";

/** Both are literals or expressions. */
const KEY: ForEachDialect<(schema: string, table: string) => string> = {
  postgres(schema, table) {
    const parts = [schema, table, "current_database()"].map((text) => `convert_to(${text}, 'UTF8')`);
    return `${crc32Of(parts.join(" || decode('00', 'hex') || "))} ${SALTED}`;
  },
  mysql: (_schema, table) => `CAST(CRC32(CONCAT(DATABASE(), ':', ${table})) ${SALTED} AS CHAR)`,
};

export function lockOf(target: Target, { name, quoteText }: Dialect): ToolKey {
  const schema = historySchemaOf(history, target);
  const table = quoteText(historyNameOf(history, target.database));
  return { expressions: [KEY[name](schema ? quoteText(schema) : "current_schema()", table)] };
}
