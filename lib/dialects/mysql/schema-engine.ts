import type { SchemaEngine } from "../schema-engine";
import { migrate } from "./ddl/migrate";
import { outline } from "./ddl/outline";
import { suggestRenames } from "./ddl/renames";
import { introspect } from "./introspect/introspect";

export const schemaEngine: SchemaEngine = {
  introspect,
  migrate,
  suggestRenames,
  placeExtensions: (snapshot) => snapshot,
  outline,
  empty: (like) => ({ ...like, objects: [], leftOut: [], notCompared: [] }),
};
