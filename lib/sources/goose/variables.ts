import type { Target } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import type { MigrationFile } from "../migration";

/** An escaped dollar, `$NAME`, or `${NAME}` with perhaps an operator and what follows it. */
const REFERENCE = /[$\\]\$|\$([A-Za-z]\w*)|\$\{(\w+)(:?[-?]|:)?([^}]*)\}/g;

export function variablesIn(text: string): string[] {
  return [...text.matchAll(REFERENCE)].flatMap(([, bare, braced]) => bare ?? braced ?? []);
}

/** Only from what the configuration lists. Otherwise a migration could read any secret of the server into a plan. */
export function fillVariables(
  text: string,
  file: MigrationFile,
  { placeholders = {}, database, isVariableSet }: Target,
): string {
  return text.replace(
    REFERENCE,
    (reference, bare?: string, braced?: string, operator?: string, rest = "") => {
      const name = bare ?? braced;
      if (!name) return "$";
      const fail = (fault: string, nextStep: string) =>
        usageError("no_placeholder", `${file.shownAs} uses ${reference}, ${fault}.`, nextStep);
      if (operator === ":" || (!operator && rest))
        throw fail("a form that Signalbox does not fill in", `Write \${${name}}.`);

      const given = Object.hasOwn(placeholders, name) ? placeholders[name] : undefined;
      const value = given && "value" in given ? given.value : undefined;
      const hasDefault = operator?.endsWith("-");
      if (value !== undefined) return value === "" && operator === ":-" ? rest : value;
      // If it is set, goose would take its value, and the default would be wrong.
      if (hasDefault && !given && !isVariableSet?.(name)) return rest;
      throw fail(
        given && "withheld" in given ? `but ${given.withheld}` : "which signalbox.yml does not list",
        `Give it under databases.${database.name}.goose.env, such as ${name}: \${${name}}`,
      );
    },
  );
}
