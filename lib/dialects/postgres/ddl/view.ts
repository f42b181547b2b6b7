import { quoteName } from "../quote";
import type { Node, View } from "./objects";
import type { Transition } from "./transition";
import { clauses, dropStatement, optionChanges, type Writer, withOptions } from "./writer";

export const view: Writer<View> = {
  describe: (object) => define("CREATE", object),

  // The rows come last of all, when every function that the query calls can run.
  create: (object) => [define("CREATE", object) + (object.kind === "view" ? "" : "\n  WITH NO DATA")],

  drop: (object) => [dropStatement(object)],

  canAlter(from, to) {
    if (to.kind === "materialized view") {
      return from.query === to.query && from.accessMethod === to.accessMethod;
    }
    return from.attributes.every(({ name, type }, position) => {
      const wanted = to.attributes[position];
      return wanted?.name === name && wanted.type === type;
    });
  },

  alter(from, to) {
    if (from.query !== to.query) return [replaceView(to)];
    return optionChanges(from.options, to.options).map(
      (change) => `ALTER ${to.keyword} ${to.sqlName} ${change}`,
    );
  },
};

export function replaceView(object: View): string {
  return define("CREATE OR REPLACE", object);
}

/** The view with its columns alone, and a query that needs nothing else. */
export function stubOf(object: View): View {
  const columns = object.attributes.map(({ name, type }) => `NULL::${type} AS ${quoteName(name)}`);
  const query = ` SELECT ${columns.join(", ")}`;
  return { ...object, query, options: [], definition: `${object.definition};\n${query}` };
}

function define(verb: string, { keyword, sqlName, accessMethod, options, query }: View): string {
  const head = clauses(verb, keyword, sqlName, accessMethod && `USING ${accessMethod}`, withOptions(options));
  return `${head} AS\n${query}`;
}

/** Whether a materialized view that has just been created should be filled. */
export function needsRows(object: View, { from, to }: Transition): boolean {
  const isEmpty = (node: Node) => {
    const present = from.get(node.id) ?? node;
    return present.form === "view" && !present.populated;
  };
  // User mappings are not copied, so a new view over a foreign table has no way to read it yet.
  const isRemote = (node: Node) => node.kind === "foreign table" && !from.has(object.id);
  return (
    object.kind === "materialized view" && !to.reaches([object], (node) => isEmpty(node) || isRemote(node))
  );
}
