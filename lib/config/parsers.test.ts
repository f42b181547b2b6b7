// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the configuration's own syntax.
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { attempt } from "@/lib/testing/attempt";
import { createFolder } from "@/lib/testing/projects";
import { isSameServer, parseAddress, revealUrl } from "./address";
import { parseYaml } from "./rails/parse-yaml";
import { expand, readVariables } from "./variables";

const SEEDED = { seed: 1, numRuns: 500 };
const textOf = (units) => fc.string({ unit: fc.constantFrom(...units), minLength: 1 });
const awkward = textOf("a1é@#:/?&=+ '\"\\$");
const revealed = (address) => ({ ...address, password: address.password?.reveal() });

test.each([
  ["postgresql://me:p@ss@db/shop", { dialect: "postgres", host: "db", password: "p@ss" }],
  ["mysql2://me:p#ss@db:3307/shop", { dialect: "mysql", port: 3307, password: "p#ss" }],
  ["postgres://me@[::1]:5433/shop", { host: "::1", port: 5433 }],
  ["postgres://me@/shop?host=/run/postgresql", { host: "/run/postgresql", user: "me" }],
  ["postgres://%2Frun%2Fpostgresql/shop", { host: "/run/postgresql" }],
  ["mysql://me@unix(/run/mysqld.sock)/shop", { host: "/run/mysqld.sock" }],
  [" jdbc:mariadb://db/shop?user=me@corp\n", { dialect: "mysql", user: "me@corp" }],
])("%j is understood", (url, parts) => {
  expect(revealed(parseAddress(url))).toMatchObject({ database: "shop", ...parts });
});

test("an address is read back from its own URL", () => {
  const host = fc.constantFrom("db", "10.0.0.1", "::1", "/run/my sockets");
  const parts = fc.record({ host, user: awkward, password: awkward, database: awkward });
  const property = fc.property(parts, (given) => {
    const password = { reveal: () => given.password };
    const url = revealUrl({ ...given, password, dialect: "postgres", port: 1, options: {} });
    expect(revealed(parseAddress(url))).toMatchObject(given);
  });
  fc.assert(property, SEEDED);
});

test("a password that is not escaped is read whole or refused, and never taken for another part", () => {
  const property = fc.property(awkward, (password) => {
    const address = attempt(() => parseAddress(`postgres://me:${password}@db/shop`), /^the (?:URL|port)/);
    if (address) expect(revealed(address)).toMatchObject({ user: "me", password, host: "db" });
  });
  fc.assert(property, { ...SEEDED, numRuns: 5000 });
});

test("a variable may put any password into a URL", () => {
  const property = fc.property(awkward, (password) => {
    const url = expand("postgres://me:${PASSWORD}@db/shop", { PASSWORD: password });
    expect(revealed(parseAddress(url))).toMatchObject({ password, host: "db" });
  });
  fc.assert(property, SEEDED);
});

test("the case of a host's name does not make it another server", () => {
  const [left, right] = ["postgres://DB.example/a", "postgres://db.example/b"].map(parseAddress);
  expect(isSameServer(left, right)).toBe(true);
});

test(".env gives a value as a shell would, however its line is dressed", () => {
  const folder = createFolder();
  const value = textOf("a1é@#:/?=").map((text) => `x${text}`);
  const oneOf = fc.constantFrom;
  const dress = fc.tuple(
    oneOf("", "\uFEFF", "export "),
    oneOf("", "'", '"'),
    oneOf("", " # note"),
    oneOf("\n", "\r\n"),
  );
  const property = fc.property(value, dress, (text, [before, quote, after, end]) => {
    folder.write(
      ".env",
      `${before}ONE=${quote}${text}${quote}${after}${end}TWO=<\${ONE}>${end}RAW='\${ONE}'`,
    );
    expect(readVariables(folder.root)).toMatchObject({ ONE: text, TWO: `<${text}>`, RAW: "${ONE}" });
  });
  fc.assert(property, SEEDED);
});

test("database.yml gives back what a writer of YAML 1.1 wrote", () => {
  const scalar = fc.oneof(
    awkward,
    fc.constantFrom("yes", "off", "007", "~", null),
    fc.boolean(),
    fc.integer(),
  );
  const mapOf = (value) => fc.dictionary(fc.constantFrom("a", "b", "c"), value, { noNullPrototype: true });
  const property = fc.property(mapOf(mapOf(fc.oneof(scalar, fc.array(scalar)))), (data) => {
    expect(parseYaml(stringify(data, { version: "1.1" }), "database.yml")).toEqual(data);
  });
  fc.assert(property, SEEDED);
});
