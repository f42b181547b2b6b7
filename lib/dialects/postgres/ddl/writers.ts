import type { Omissions } from "@/lib/schema/snapshot";
import { column, columnDefault } from "./column";
import { composite } from "./composite";
import { constraint } from "./constraint";
import { domain } from "./domain";
import { enumType } from "./enum";
import { extension } from "./extension";
import { link } from "./inheritance";
import type { Node } from "./objects";
import { columnNote, plain } from "./plain";
import { defaultPrivileges } from "./privileges";
import { routine } from "./routine";
import { identity, sequence } from "./sequence";
import { table } from "./table";
import { index } from "./table-index";
import { BARE, changeTrimmings, trimmingsOf } from "./trimmings";
import { view } from "./view";
import type { Writer } from "./writer";

const WRITERS: { readonly [Form in Node["form"]]: Writer<Extract<Node, { form: Form }>> } = {
  plain,
  extension,
  table,
  column,
  "column note": columnNote,
  default: columnDefault,
  constraint,
  index,
  link,
  sequence,
  identity,
  enum: enumType,
  domain,
  composite,
  view,
  routine,
  "default privileges": defaultPrivileges,
};

export function writerOf(object: Node): Writer<Node> {
  return WRITERS[object.form];
}

export function canAlter(from: Node, to: Node): boolean {
  return from.form === to.form && from.keyword === to.keyword && writerOf(to).canAlter(from, to);
}

/** The text that two objects are compared by. */
export function definitionOf(object: Node, omissions: Omissions): string {
  const own = writerOf(object).describe(object);
  const hasTrimmings = object.comment ?? object.owner ?? object.privileges ?? object.settings;
  if (hasTrimmings === undefined) return own;
  const trimmings = changeTrimmings(object, BARE, trimmingsOf(object, omissions));
  return [own, ...trimmings].filter(Boolean).join(";\n");
}
