import fc from "fast-check";
import { expect } from "vitest";
import { createSchema } from "./schema-database";

/** Set SEED and RUNS to search further than the suite does. */
const SEARCH = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 12),
  endOnFailure: true,
  includeErrorInReport: true,
};

export const TABLES = ["alpha", "beta", "gamma"];
export const COLUMNS = ["a", "b", "c", "d"];

/** One choice for each table, under keys such as `alpha.index`. */
export function perTable(choices) {
  return prefixed(TABLES, choices);
}

export function perColumn(choices) {
  return perTable(prefixed(COLUMNS, choices));
}

function prefixed(prefixes, choices) {
  const entries = prefixes.flatMap((prefix) =>
    Object.entries(choices).map(([key, options]) => [`${prefix}.${key}`, options]),
  );
  return Object.fromEntries(entries);
}

/** The tables that a design has, each with a way to read its own choices and those of its columns. */
export function tablesOf(design) {
  return TABLES.filter((name) => design[`${name}.exists`]).map((name) => {
    const columns = COLUMNS.filter((column) => design[`${name}.${column}.exists`]);
    return { name, columns, pick: (key) => design[`${name}.${key}`] };
  });
}

/**
 * Takes a random schema to one with a few choices changed, and back. `choices` lists the options for each
 * part of a design, and `render` makes SQL of any design. Every type on offer must hold the value '1'.
 */
export function checkRoundTrips(server, choices, render) {
  const arbitraries = Object.entries(choices).map(([key, options]) => [key, fc.constantFrom(...options)]);
  const designs = fc.noBias(fc.record(Object.fromEntries(arbitraries)));
  const changedKeys = fc.noBias(fc.subarray(Object.keys(choices), { minLength: 4, maxLength: 40 }));

  const property = fc.asyncProperty(designs, designs, changedKeys, async (first, other, keys) => {
    const second = { ...first, ...Object.fromEntries(keys.map((key) => [key, other[key]])) };
    const actual = await createSchema(server);
    const changed = await actual.sketch(render(second));
    await actual.load(render(first));
    await fill(actual, first);
    const original = await actual.read();
    await actual.migrate(original, changed);
    await expectRowsKept(actual, first, second);
    await actual.migrate(changed, original);
    await expectRowsKept(actual, first, second);
  });
  return fc.assert(property, SEARCH);
}

async function fill(database, design) {
  for (const { name, columns } of tablesOf(design)) {
    const values = columns.map(() => ", '1'").join("");
    await database.load(`insert into ${name} (${["id", ...columns]}) values (1${values})`);
  }
}

async function expectRowsKept(database, first, second) {
  for (const { name, columns } of tablesOf(first).filter((table) => second[`${table.name}.exists`])) {
    const kept = ["id", ...columns.filter((column) => second[`${name}.${column}.exists`])];
    expect(await database.answer(`select concat(${kept}) from ${name}`)).toBe("1".repeat(kept.length));
  }
}
