import { unquote } from "@/lib/core/unquote";
import type { Client, Guard } from "../dialect";
import { tokenize } from "../lexer";
import { lexerRules } from "./lexer-rules";
import { quoteText } from "./quote";

export const client: Client = {
  commandFor: (file) => `mysql DATABASE < ${file}`,
  // The client stops at the first error by itself when it reads a file.
  preamble: [],
  terminate,
  guard,
};

function terminate(sql: string): string {
  const hasInnerSemicolon = sql.includes(";") && tokenize(sql, lexerRules).some(({ text }) => text === ";");
  if (!hasInnerSemicolon) return `${sql};`;
  let delimiter = ";;";
  while (sql.includes(delimiter)) delimiter += ";";
  return `DELIMITER ${delimiter}\n${sql}${delimiter}\nDELIMITER ;`;
}

// SIGNAL cannot be made conditional outside a stored program, and a guard must create nothing. So the
// message is offered as a value for sql_mode, which the server rejects, quoting it up to its first comma.
function guard({ holds, otherwise, ifAbsent }: Guard): string {
  const message = quoteText(otherwise.replaceAll(",", ""));
  const stop = `SET SESSION sql_mode = IF(@signalbox_ok, @@SESSION.sql_mode, ${message});`;
  const check = `SET @signalbox_ok = (${holds})`;
  if (!ifAbsent) return `${check};\n${stop}`;

  const bareName = unquote(ifAbsent.table);
  return [
    "SET @signalbox_check = IF(",
    `  EXISTS (SELECT 1 FROM information_schema.tables WHERE table_schema = DATABASE() AND table_name = ${quoteText(bareName)}),`,
    `  ${quoteText(check)},`,
    `  'SET @signalbox_ok = ${ifAbsent.passes ? "TRUE" : "FALSE"}');`,
    "PREPARE signalbox_check FROM @signalbox_check;",
    "EXECUTE signalbox_check;",
    "DEALLOCATE PREPARE signalbox_check;",
    stop,
  ].join("\n");
}
