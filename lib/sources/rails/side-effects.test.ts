import { expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { phrasesOf } from "@/lib/dialects/reading/phrase";
import { SideEffects } from "./side-effects";

const LOGGING = [
  "CREATE FUNCTION note() RETURNS trigger AS $$ BEGIN INSERT INTO log VALUES (NEW.id); RETURN NEW; END $$ LANGUAGE plpgsql",
  'CREATE TRIGGER noted AFTER UPDATE ON public."Users" FOR EACH ROW EXECUTE FUNCTION note()',
];
const key = (action) => `ALTER TABLE log ADD FOREIGN KEY (id) REFERENCES users (id) ${action}`;

test.each([
  ["the condition of a DELETE", ["DELETE FROM log WHERE id IN (SELECT id FROM users)"], true],
  ["a trigger that fired", [...LOGGING, 'UPDATE "Users" SET id = 1'], true],
  ["a trigger that did not", [...LOGGING, "UPDATE teams SET id = 1"], false],
  [
    "a procedure",
    ["CREATE PROCEDURE fill() AS $$ INSERT INTO log SELECT id FROM users $$", "CALL fill()"],
    true,
  ],
  ["a key that cascades", [key("ON DELETE CASCADE"), "DELETE FROM users"], true],
  ["a key that does not", [key(""), "DELETE FROM users"], false],
])("whether the rows of users have had a say in those of log, through %s", (_, statements, hasSay) => {
  const effects = new SideEffects({ objects: [] }, []);
  for (const sql of statements) {
    for (const phrase of phrasesOf(sql, dialects.postgres.lexerRules).slice(0, 1))
      effects.follow(phrase, sql);
  }
  expect(effects.swaying("log").includes("users")).toBe(hasSay);
});
