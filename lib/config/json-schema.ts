import { z } from "zod";
import { configShape, shortForms } from "./config-shape";

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** signalbox.yml, as editors need it to complete and check one. */
export function configJsonSchema(): JsonSchema {
  const schema = z.toJSONSchema(configShape, { target: "draft-7", io: "input", override: asWritten });
  return { ...schema, title: "signalbox.yml", patternProperties: { "^x-": {} } };
}

function asWritten({ zodSchema, jsonSchema }: { zodSchema: z.core.$ZodType; jsonSchema: JsonSchema }): void {
  // Editors differ in whether a pattern may name a class of Unicode, as that of names does.
  delete jsonSchema.propertyNames;
  const shortForm = shortForms.get(zodSchema);
  if (shortForm && typeof jsonSchema.type === "string") jsonSchema.type = [jsonSchema.type, shortForm.type];
}
