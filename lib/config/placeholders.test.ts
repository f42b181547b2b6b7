import { expect, test } from "vitest";
import { resolvePlaceholders } from "./placeholders";
import { expand } from "./variables";

const variable = (name) => `\${${name}}`;
const VARIABLES = {
  A: "a",
  STRIPE_KEY: "b",
  SHOP: "postgres://deploy:hunter2@db/shop",
  TOKENS_PLACEHOLDER_OWNER: "c",
};

function isWithheld([name, text]) {
  return "withheld" in resolvePlaceholders({ [name]: text }, (written) => expand(written, VARIABLES))[name];
}

test("a value is withheld if its name, its variable or its text looks secret", () => {
  const secret = [
    ["dbPassword", "x"],
    ["db_pw", "x"],
    ["signing.key", variable("A")],
    ["pay", variable("STRIPE_KEY")],
    ["remote", variable("SHOP")],
    ["owner", variable("UNSET")],
  ];
  const plain = [
    ["partition_key", "id"],
    ["passengers", variable("A")],
    ["owner", variable("TOKENS_PLACEHOLDER_OWNER")],
  ];
  expect([secret.filter((each) => !isWithheld(each)), plain.filter(isWithheld)]).toEqual([[], []]);
});
