import type { SchemaEngine } from "../schema-engine";
import { empty } from "./ddl/empty";
import { migrate } from "./ddl/migrate";
import { outline } from "./ddl/outline";
import { suggestRenames } from "./ddl/renames";
import { introspect } from "./introspect/introspect";
import { placeExtensions } from "./place-extensions";
import { reconcile, setting } from "./reconcile";

export const schemaEngine: SchemaEngine = {
  introspect,
  migrate,
  suggestRenames,
  placeExtensions,
  setting,
  reconcile,
  outline,
  empty,
};
