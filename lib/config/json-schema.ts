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
  const { required = [], properties = {} } = jsonSchema;
  if (required.length > 0) jsonSchema.required = required.filter((key) => !takesNull(properties[key]));
  const shortForm = shortForms.get(zodSchema);
  if (shortForm && typeof jsonSchema.type === "string") jsonSchema.type = [jsonSchema.type, shortForm.type];
}

/** What may be left empty may also be left out. */
function takesNull(schema: JsonSchema | boolean | undefined): boolean {
  return typeof schema === "object" && [schema.type].flat().includes("null");
}
