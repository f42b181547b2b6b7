import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { USUAL_FLYWAY } from "@/lib/config/config-shape";
import { dialects } from "@/lib/dialects/dialects";
import { attempt } from "@/lib/testing/attempt";
import { drizzleJournal } from "@/lib/testing/formats";
import { createFolder } from "@/lib/testing/projects";
import { readBody as readDbmate } from "./dbmate/body";
import { readJournal } from "./drizzle/journal";
import { readName } from "./flyway/names";
import { readAnnotations } from "./goose/annotations";
import { fillVariables } from "./goose/variables";
import { compareVersions } from "./migration";

const SEEDED = { seed: 1, numRuns: 1000 };
const CODE = "SELECT 1;";

function readGoose(file, direction) {
  const parts = readAnnotations(file).parts.filter((part) => part.direction === direction);
  return parts.flatMap(({ text, firstLine }) => dialects.postgres.split({ sql: text, file: "", firstLine }));
}

const MARKED = {
  dbmate: {
    markers: ["-- migrate:up", "-- migrate:down", "--migrate:up transaction:false"],
    read: (file, direction) => readDbmate(dialects.postgres, file, direction).statements,
  },
  goose: {
    markers: ["Up", "Down", "StatementBegin", "StatementEnd", "NO TRANSACTION"].map(
      (word) => `-- +goose ${word}`,
    ),
    read: readGoose,
  },
};

test.each(Object.keys(MARKED))("%s's markers, in any order, lose no statement or are refused", (format) => {
  const { markers, read } = MARKED[format];
  const anyLines = fc.array(fc.constantFrom(...markers, CODE, CODE, CODE, "", "-- a note"), { maxLength: 4 });
  let taken = 0;
  const property = fc.property(anyLines, anyLines, anyLines, (before, up, down) => {
    const lines = [...before, markers[0], ...up, markers[1], ...down];
    const file = { shownAs: "1_a.sql", text: lines.join("\n") };
    for (const direction of ["up", "down"]) {
      const statements = attempt(() => read(file, direction), /^1_a.sql:\d+: /);
      if (!statements) return;
      const found = statements.filter(({ sql }) => `${sql};` === CODE).map(({ line }) => line);
      expect(found).toEqual(linesOfCode(lines, direction));
    }
    taken++;
  });
  fc.assert(property, SEEDED);
  expect(taken).toBeGreaterThan(50);
});

function linesOfCode(lines, direction) {
  const directionAt = (index) =>
    lines
      .slice(0, index)
      .join()
      .match(/\b(?:up|down)\b/gi)
      ?.at(-1)
      .toLowerCase();
  return lines.flatMap((line, index) =>
    line === CODE && directionAt(index) === direction ? [index + 1] : [],
  );
}

test("a journal that is cut or changed anywhere is read whole or refused", () => {
  const folder = createFolder();
  const whole = drizzleJournal([
    ["0000_a", 1],
    ["0001_b", 2],
  ]);
  const property = fc.property(
    fc.nat(whole.length),
    fc.nat(5),
    fc.string({ maxLength: 2 }),
    (at, cut, put) => {
      folder.write("journal", whole.slice(0, at) + put + whole.slice(at + cut));
      const file = { path: join(folder.root, "journal"), shownAs: "journal" };
      const journal = attempt(() => readJournal(file), /^journal is not a sound journal/);
      if (journal) expect(journal).toEqual(JSON.parse(folder.read("journal")));
    },
  );
  fc.assert(property, SEEDED);
});

test("a Flyway name gives back its version and its description", () => {
  const numbers = fc.array(fc.nat(), { minLength: 1 });
  const words = fc.stringMatching(/^[a-zé][a-z0-9_. ]*$/);
  const property = fc.property(numbers, fc.constantFrom(".", "_"), words, (version, dot, name) => {
    const named = readName({ fileName: `V${version.join(dot)}__${name}.sql` }, USUAL_FLYWAY);
    expect(named).toMatchObject({ kind: "versioned", written: version.join("."), name });
  });
  fc.assert(property, SEEDED);
});

test("versions are ordered as numbers of any length", () => {
  const number = fc.bigInt(0n, 10n ** 30n);
  const property = fc.property(number, number, fc.constantFrom("", "00"), (left, right, zeros) => {
    expect(Math.sign(compareVersions(zeros + left, String(right)))).toBe(Math.sign(Number(left - right)));
  });
  fc.assert(property, SEEDED);
});

test("goose's variables are filled in once, and an escaped dollar stays one", () => {
  const text = fc.string({ unit: fc.constantFrom(..."$A{}& ") });
  const property = fc.property(text, text, (around, value) => {
    const escaped = around.split("$").join("$$");
    const target = { placeholders: { A: { value } } };
    expect(fillVariables(`${escaped}\${A}${escaped}`, {}, target)).toBe(around + value + around);
  });
  fc.assert(property, SEEDED);
});
