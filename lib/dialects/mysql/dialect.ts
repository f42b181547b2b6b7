import type { Dialect } from "../dialect";
import { activity } from "./activity";
import { catalog } from "./catalog";
import { client } from "./client";
import { databases } from "./databases";
import { driver } from "./driver";
import { extensions } from "./extensions";
import { hazardRules } from "./hazards/rules";
import { lexerRules } from "./lexer-rules";
import { lock } from "./lock";
import { quoteName, quoteText } from "./quote";
import { rows } from "./rows";
import { schemaEngine } from "./schema-engine";
import { schemaFile } from "./schema-file";
import { scratch } from "./scratch";
import { settings } from "./settings";
import { split } from "./split";
import { transactions } from "./transactions";
import { transfer } from "./transfer";
import { watch } from "./watch";

export const mysql: Dialect = {
  name: "mysql",
  title: "MySQL",
  instantType: "datetime",
  driver,
  schema: schemaEngine,
  schemaFile,
  extensions,
  catalog,
  settings,
  transactions,
  lock,
  client,
  scratch,
  rows,
  transfer,
  databases,
  activity,
  hazardRules,
  watch,
  lexerRules,
  split,
  quoteName,
  quoteText,
};
