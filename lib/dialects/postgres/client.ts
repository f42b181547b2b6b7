import type { Client, Guard } from "../dialect";
import { quoteName, quoteText } from "./quote";

export const client: Client = {
  commandFor: (file) => `psql -d DATABASE -f ${file}`,
  // A .psqlrc may have changed any of these.
  preamble: [
    "\\set ON_ERROR_STOP on",
    "\\set ON_ERROR_ROLLBACK off",
    "\\set AUTOCOMMIT on",
    "\\encoding UTF8",
  ],
  toNamedSchema: (shared) => [
    "SELECT quote_ident(:'schema')::regnamespace AS tenant;",
    `SET search_path = ${[':"schema"', ...shared.map(quoteName)].join(", ")};`,
  ],
  terminate: (sql, input) => (input === undefined ? `${sql};` : `${sql};\n${input}\\.`),
  guard,
};

function guard({ holds, otherwise, ifAbsent }: Guard): string {
  const stop = `RAISE EXCEPTION USING MESSAGE = ${quoteText(otherwise)};`;
  // PL/pgSQL plans a branch only on reaching it, so the second may name a table that is not there.
  const branches = ifAbsent
    ? [`IF to_regclass(${nameOf(ifAbsent)}) IS NULL THEN`, ifAbsent.passes ? "  NULL;" : `  ${stop}`]
    : [];
  branches.push(`${ifAbsent ? "ELSIF" : "IF"} (${holds}) IS NOT TRUE THEN`, `  ${stop}`, "END IF;");
  const body = branches.map((line) => `  ${line}`).join("\n");

  let tag = "$guard$";
  while (body.includes(tag)) tag = `${tag.slice(0, -1)}_$`;
  return `DO ${tag} BEGIN\n${body}\nEND ${tag};`;
}

function nameOf({ table, isOwn }: NonNullable<Guard["ifAbsent"]>): string {
  return isOwn ? `quote_ident(current_schema()) || ${quoteText(`.${table}`)}` : quoteText(table);
}
