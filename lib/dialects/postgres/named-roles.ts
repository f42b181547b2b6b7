import { unquote } from "@/lib/core/unquote";
import type { Phrase } from "../reading/phrase";

const NOT_ROLES = /^(?:public|current_user|current_role|session_user|none|default|pg_.*)$/;

/** The words that a list of roles follows, by the kind of statement. */
const LEADS: readonly (readonly [opening: RegExp, leads: readonly string[]])[] = [
  [/^(?:GRANT|REVOKE|ALTER DEFAULT) /, ["TO", "FROM", "FOR ROLE", "FOR USER", "GRANTED BY"]],
  [/^(?:CREATE|ALTER) POLICY /, ["TO"]],
  [/^CREATE USER MAPPING /, ["FOR"]],
  [/^CREATE SCHEMA /, ["AUTHORIZATION"]],
  [/^SET /, ["AUTHORIZATION", "ROLE TO", "SET ROLE", "LOCAL ROLE"]],
  [/^ALTER /, ["OWNER TO"]],
];

/** The roles that a statement needs to exist. One too many does no harm: each only gets a stand-in. */
export function rolesNamedIn(phrase: Phrase): string[] {
  const { words } = phrase;
  const opening = words.slice(0, 4).join(" ");
  const leads = LEADS.find(([form]) => form.test(opening))?.[1] ?? [];
  const isLead = (index: number) =>
    leads.includes(words[index] ?? "") || leads.includes(`${words[index - 1]} ${words[index]}`);
  return words
    .flatMap((_, index) => (isLead(index) ? listAt(phrase, index + 1) : []))
    .filter((role) => !NOT_ROLES.test(role));
}

function listAt(phrase: Phrase, index: number): string[] {
  const token = phrase.tokens[index];
  if (!token || token.kind === "symbol") return [];
  const role = token.kind === "word" ? token.text.toLowerCase() : unquote(token.text);
  return phrase.words[index + 1] === "," ? [role, ...listAt(phrase, index + 2)] : [role];
}
