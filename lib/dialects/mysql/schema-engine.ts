import type { SchemaEngine } from "../schema-engine";
import { migrate } from "./ddl/migrate";
import { outline } from "./ddl/outline";
import { suggestRenames } from "./ddl/renames";
import { introspect } from "./introspect/introspect";
import { reconcile, setting } from "./reconcile";

export const schemaEngine: SchemaEngine = {
  introspect,
  migrate,
  suggestRenames,
  placeExtensions: (_from, to) => to,
  setting,
  reconcile,
  outline,
  empty: (like) => ({ ...like, objects: [], leftOut: [], notCompared: [] }),
};
