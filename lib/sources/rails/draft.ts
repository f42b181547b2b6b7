import { oneLine } from "@/lib/core/words";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Migration } from "../migration";
import type { Draft } from "../source";

/** Every Rails since takes this one, and `execute` means the same in all of them. */
const OLDEST_VERSION = "5.0";

export function draft({ version, name, remark, up, down, earlier }: Draft): Record<string, string> {
  const className = name.replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
  const ownTransactions = [...up, ...down].some(({ outsideTransaction }) => outsideTransaction);
  const method = (direction: string, statements: readonly SchemaStatement[]) =>
    block(`def ${direction}`, ownTransactions ? aroundTransaction(statements) : statements.map(execute));

  const members = [
    ...(ownTransactions ? ["disable_ddl_transaction!"] : []),
    method("up", up),
    method("down", down),
  ];
  const definition = block(
    `class ${className} < ActiveRecord::Migration[${railsVersionOf(earlier)}]`,
    members,
  );
  return { [`${version}_${name}.rb`]: `# ${oneLine(remark)}\n${definition}\n` };
}

function railsVersionOf(earlier: readonly Migration[]): string {
  const named = earlier.flatMap(({ up }) => /Migration\[(\d+\.\d+)\]/.exec(up.text)?.[1] ?? []);
  return named.at(-1) ?? OLDEST_VERSION;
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
