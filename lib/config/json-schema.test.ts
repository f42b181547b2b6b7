import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { installedPath } from "@/lib/core/installation";
import { configJsonSchema } from "./json-schema";

const read = (path) => readFileSync(installedPath(path), "utf8");
const accepts = new Ajv({ allowUnionTypes: true }).compile(configJsonSchema());

test("the manual's schema is the current one", () => {
  expect(JSON.parse(read("docs/signalbox.schema.json"))).toEqual(configJsonSchema());
});

test.each(["README.md", "docs/configuration.md", "docs/deployment.md"])(
  "it takes the example in %s",
  (page) => {
    const [, example] = /```yaml\n(.*?)```/s.exec(read(page));
    expect([accepts(parse(example)), accepts.errors]).toEqual([true, null]);
  },
);

test.each([
  ["{ x-base: 1, environments: { staging: }, databases: }", true],
  ["databases: { shop: { fromat: sql } }", false],
  ["databases: { shop: { targets: { staging: {} } } }", false],
  ["environments: { production: { approvals: -1 } }", false],
])("for %s it says %s", (yaml, isValid) => {
  expect(accepts(parse(yaml))).toBe(isValid);
});
