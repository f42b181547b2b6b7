import type { SchemaEngine } from "../schema-engine";
import { migrate } from "./ddl/migrate";
import { outline } from "./ddl/outline";
import { introspect } from "./introspect/introspect";

export const schemaEngine: SchemaEngine = {
  introspect,
  migrate,
  outline,
  empty: (like) => ({ ...like, objects: [], leftOut: [], notCompared: [] }),
};
