import type { SchemaEngine } from "../schema-engine";
import { empty } from "./ddl/empty";
import { migrate } from "./ddl/migrate";
import { outline } from "./ddl/outline";
import { placeExtensions } from "./ddl/place-extensions";
import { suggestRenames } from "./ddl/renames";
import { introspect } from "./introspect/introspect";

export const schemaEngine: SchemaEngine = {
  introspect,
  migrate,
  suggestRenames,
  placeExtensions,
  outline,
  empty,
};
