import { expect, test } from "vitest";
import { fillVariables } from "./variables";

const target = {
  database: { name: "app" },
  isVariableSet: (name) => name === "SHOP_URL",
  placeholders: {
    OWNER: { value: "shop" },
    EMPTY: { value: "" },
    TOKEN: { withheld: "it looks like a secret" },
  },
};
const braced = (text) => `\${${text}}`;
const fill = (text) => fillVariables(text, { shownAs: "1_a.sql" }, target);

test("listed variables are filled in, as a shell would", () => {
  const forms = [
    "$OWNER",
    braced("OWNER"),
    braced("EMPTY:-a"),
    braced("EMPTY-a"),
    braced("NOT_SET:-b"),
    "$$",
    "$1",
  ];
  expect(forms.map(fill)).toEqual(["shop", "shop", "a", "", "b", "$", "$1"]);
});

test("the environment is never read into a plan, and a default does not hide that", () => {
  expect(() => fill("$SHOP_URL")).toThrow("1_a.sql uses $SHOP_URL, which signalbox.yml does not list");
  expect(() => fill(braced("SHOP_URL:-none"))).toThrow("does not list");
  expect(() => fill("$TOKEN")).toThrow("looks like a secret");
});
