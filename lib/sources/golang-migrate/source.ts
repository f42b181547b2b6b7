import { comment } from "@/lib/dialects/comment";
import type { SchemaStatement } from "@/lib/schema/change";
import { nextVersion } from "../next-version";
import { inTransactionIfPossible, statementsIn } from "../scripts/body";
import { plainText, withCommits } from "../scripts/drafting";
import { scriptSource } from "../scripts/script-source";
import type { Draft } from "../source";
import { evidenceIn, read } from "./files";
import { concernsOf, history } from "./history";
import { lockOf } from "./lock";

export const golangMigrateSource = scriptSource(
  {
    bodyOf: (file, _direction, { dialect }) =>
      inTransactionIfPossible(dialect, file, statementsIn(dialect, file)),
    whyNoDown: () => "has no down file",
  },
  {
    format: "golang-migrate",
    title: "golang-migrate",
    history,
    lockOf,
    evidenceIn,
    read,
    concernsOf,
    draft,
    blank({ earlier, name }) {
      const stem = `${nextVersion(earlier)}_${name}`;
      return { [`${stem}.up.sql`]: "", [`${stem}.down.sql`]: "" };
    },
  },
);

function draft({ earlier, name, remark, up, down }: Draft): Record<string, string> {
  const stem = `${nextVersion(earlier)}_${name}`;
  const textOf = (statements: readonly SchemaStatement[]) =>
    `${[comment(remark), ...withCommits(statements).map(plainText)].join("\n\n")}\n`;
  return { [`${stem}.up.sql`]: textOf(up), ...(down && { [`${stem}.down.sql`]: textOf(down) }) };
}
