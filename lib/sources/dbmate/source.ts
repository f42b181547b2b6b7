import { comment } from "@/lib/dialects/comment";
import type { SchemaStatement } from "@/lib/schema/change";
import { atTop, type FoundFile, hasExtension, isNumbered, readMigrationFile } from "../folder";
import { canonicalVersion, compareTexts, type Migration } from "../migration";
import { nextVersion } from "../next-version";
import { needsOwnTransactions, plainText, withCommits } from "../scripts/drafting";
import { fileWithMarker } from "../scripts/marked-files";
import { scriptSource } from "../scripts/script-source";
import { withoutDowns } from "../scripts/sections";
import type { Collection, Draft } from "../source";
import { MARKER, readBody } from "./body";
import { history } from "./history";

export const dbmateSource = scriptSource(
  {
    bodyOf: (file, direction, { dialect }) => readBody(dialect, file, direction),
    whyNoDown: () => "has no `-- migrate:down`",
  },
  {
    format: "dbmate",
    title: "dbmate",
    history,
    optOut: "-- migrate:up transaction:false",
    wayUpIn: (text) => withoutDowns(text, MARKER),
    evidenceIn: (files) => fileWithMarker(files, MARKER),
    read,
    draft,
    blank: ({ earlier, name }) => ({
      [`${nextVersion(earlier)}_${name}.sql`]: "-- migrate:up\n\n\n-- migrate:down\n\n",
    }),
  },
);

function read(all: readonly FoundFile[]): Collection {
  const files = atTop(all, "dbmate")
    .filter((file) => isNumbered(file) && hasExtension(file, ".sql"))
    .sort((left, right) => compareTexts(left.fileName, right.fileName));
  const migrations = files.map((found): Migration => {
    const [, version = "", name = ""] = /^(\d+)[_-]?(.*)\.sql$/is.exec(found.fileName.normalize()) ?? [];
    const file = readMigrationFile(found);
    return { version: canonicalVersion(version), name, up: file, down: file, row: { version } };
  });
  return { migrations };
}

function draft(given: Draft): Record<string, string> {
  const { earlier, name, remark, up, down = [] } = given;
  const options = needsOwnTransactions(given) ? " transaction:false" : "";
  const part = (direction: string, statements: readonly SchemaStatement[]) =>
    `-- migrate:${direction}${options}\n${withCommits(statements).map(plainText).join("\n\n")}`.trimEnd();
  const text = [comment(remark), part("up", up), part("down", down)].join("\n\n");
  return { [`${nextVersion(earlier)}_${name}.sql`]: `${text}\n` };
}
