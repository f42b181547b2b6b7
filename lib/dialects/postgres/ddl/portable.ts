import type { SchemaStatement } from "@/lib/schema/change";
import { quoteText } from "../quote";
import type { Transition } from "./transition";
import { doBlock } from "./writer";

/** Only a member of a role may set its default privileges. Anyone else passes over them, with a warning. */
export function forAnyOwner(statement: SchemaStatement, { to }: Transition): SchemaStatement {
  const object = to.get(statement.object);
  if (object?.form !== "default privileges") return statement;
  const { kind, name, role } = object;
  const sql = doBlock([
    "BEGIN",
    `  ${statement.sql};`,
    "EXCEPTION WHEN insufficient_privilege OR undefined_object THEN",
    `  RAISE WARNING 'Left out: % (%)', ${quoteText(`${kind} ${name}`)}, SQLERRM;`,
    "END",
  ]);
  return {
    ...statement,
    sql,
    mayLeaveOut: { kind, name, reason: `Unless a member of ${role} loads the dump.` },
  };
}
