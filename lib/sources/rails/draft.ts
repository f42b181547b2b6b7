import type { Database } from "@/lib/config/project";
import { oneLine } from "@/lib/core/words";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Migration } from "../migration";
import { nextVersion } from "../next-version";
import { needsOwnTransactions } from "../scripts/drafting";
import type { Blank, Draft } from "../source";
import { lockedGems } from "./environment";

/** Every Rails since takes this one, and `execute` means the same in all of them. */
const OLDEST_VERSION = "5.0";
const BUNDLED_VERSION = "8.0";

export function draft(given: Draft): Record<string, string> {
  const { name, remark, up, down, earlier } = given;
  const ownTransactions = needsOwnTransactions(given);
  const method = (direction: string, statements: readonly SchemaStatement[]) =>
    block(`def ${direction}`, ownTransactions ? aroundTransaction(statements) : statements.map(execute));

  const members = [
    ...(ownTransactions ? ["disable_ddl_transaction!"] : []),
    method("up", up),
    down ? method("down", down) : block("def down", ["raise ActiveRecord::IrreversibleMigration"]),
  ];
  const definition = classOf(name, railsVersionOf(earlier) ?? OLDEST_VERSION, members);
  return { [`${nextVersion(earlier)}_${name}.rb`]: `# ${oneLine(remark)}\n${definition}\n` };
}

export function blank({ database, name, earlier }: Blank): Record<string, string> {
  const railsVersion = lockedVersion(database) ?? railsVersionOf(earlier) ?? BUNDLED_VERSION;
  return { [`${nextVersion(earlier)}_${name}.rb`]: `${classOf(name, railsVersion, ["def change\nend"])}\n` };
}

function classOf(name: string, railsVersion: string, members: readonly string[]): string {
  const className = name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
  return block(`class ${className} < ActiveRecord::Migration[${railsVersion}]`, members);
}

function lockedVersion({ rails }: Database): string | undefined {
  const gems = rails?.app ? lockedGems(rails.app) : "";
  return /^ {4}activerecord \((\d+\.\d+)/m.exec(gems)?.[1];
}

function railsVersionOf(earlier: readonly Migration[]): string | undefined {
  return earlier.flatMap(({ up }) => /Migration\[(\d+\.\d+)\]/.exec(up.text)?.[1] ?? []).at(-1);
}

/** The statements that must be committed on their own always come first. */
function aroundTransaction(statements: readonly SchemaStatement[]): string[] {
  const first = statements.filter(({ outsideTransaction }) => outsideTransaction).map(execute);
  const rest = statements.filter(({ outsideTransaction }) => !outsideTransaction).map(execute);
  return rest.length > 0 ? [...first, block("transaction do", rest)] : first;
}

/** A heredoc in single quotes, in which Ruby reads no escape and no `#{…}`. */
function execute({ sql, destroys }: SchemaStatement): string {
  const lines = sql.split("\n").map((line) => line.trim());
  let tag = "SQL";
  while (lines.includes(tag)) tag += "_";
  const warning = destroys ? `# DANGER: destroys ${oneLine(destroys)}\n` : "";
  return `${warning}execute <<~'${tag}'\n${indent(sql)}\n${tag}`;
}

function block(opening: string, members: readonly string[]): string {
  return `${opening}\n${indent(members.join("\n\n"))}\nend`;
}

function indent(text: string): string {
  const lines = text.split("\n").map((line) => line && `  ${line}`);
  return lines.join("\n");
}
