import { listOf } from "@/lib/core/words";
import { labelOf, type Migration } from "../migration";

/** Something that a migration may do with no statement or error to show for it. */
interface Sign {
  readonly pattern: RegExp;
  readonly onlyBundled?: boolean;
  note(migrations: string): string;
}

const COUNTED = String.raw`\b(?:update_all|delete_all|exec_update|exec_delete|delete_by)\b`;

const USES_A_COUNT = new RegExp(
  [
    String.raw`^\s*\w+\s*\+?=[^=~].*${COUNTED}`,
    String.raw`\b(?:if|unless|elsif|while|until)\s.*${COUNTED}`,
    String.raw`${COUNTED}(?:\(.*\))?\s*(?:[<>]|[=!]=|\.(?:zero|positive|nonzero)\?)`,
    String.raw`\.(?:cmd_tuples|affected_rows)\b`,
  ].join("|"),
  "m",
);

export const READS_SETTINGS = /\bENV\b|\.(?:credentials|secrets)\b/;

const SIGNS: readonly Sign[] = [
  {
    pattern: /\bdefined\?[ (]*(?:::)?[A-Z]|const_defined\?|safe_constantize/,
    onlyBundled: true,
    note: (migrations) =>
      `With its application, the SQL of ${migrations} may differ: it asks whether a constant is defined. To be sure, set rails.app.`,
  },
  {
    pattern: USES_A_COUNT,
    note: (migrations) =>
      `${migrations} looks at how many rows a statement changed, and saw the number on scratch. If its SQL depends on that, use --as-code or Rails itself.`,
  },
  {
    pattern: READS_SETTINGS,
    note: (migrations) =>
      `${migrations} reads variables or credentials. Its SQL has the values that the rehearsal had; rails.env sets variables.`,
  },
];

export function notesFromText(migrations: readonly Migration[], isBundled: boolean): string[] {
  return SIGNS.filter(({ onlyBundled }) => isBundled || !onlyBundled).flatMap(({ pattern, note }) => {
    const showing = migrations.filter(({ version, up }) => version && pattern.test(withoutComments(up.text)));
    return showing.length > 0 ? [note(listOf(showing.map(labelOf)))] : [];
  });
}

function withoutComments(code: string): string {
  return code.replace(/^[ \t]*#.*/gm, "");
}
