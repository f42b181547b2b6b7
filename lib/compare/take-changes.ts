import { strToU8, zipSync } from "fflate";
import { findTarget } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { refusal } from "@/lib/core/errors";
import type { SchemaStatement } from "@/lib/schema/change";
import { addMigration } from "@/lib/sources/add-migration";
import { type Choice, forwardStatements, reverseStatements } from "./compare-schemas";
import type { SchemaPair } from "./read-pair";
import { titledScript, titleOf } from "./schema-script";

const UNGUARDED = "It was not rehearsed or approved, and does not check which database it is run on.";

/** The chosen changes and their reverse, as `upgrade.sql` and `rollback.sql`. */
export function zipChanges(pair: SchemaPair, choice: Choice): Uint8Array {
  const { from } = pair.labels;
  const { up, down } = bothWays(pair, choice);
  const lost = up.flatMap(({ destroys }) => (destroys ? [`It cannot bring back ${destroys}.`] : []));
  return zipSync({
    "upgrade.sql": strToU8(titledScript(pair, [titleOf(pair, choice), UNGUARDED], up)),
    "rollback.sql": strToU8(titledScript(pair, [`Undoes upgrade.sql on ${from}.`, UNGUARDED, ...lost], down)),
  });
}

/** Adds the chosen changes to the migrations of the first side's database. Returns the new files. */
export function saveAsMigration(project: Project, pair: SchemaPair, choice: Choice, name: string): string[] {
  const { dialect, labels } = pair;
  const { database } = findTarget(project, labels.from);
  const remark = `Written by Signalbox, from a comparison of ${labels.from} with ${labels.to}.`;
  return addMigration(project.root, database, name, { dialect, remark, ...bothWays(pair, choice) });
}

function bothWays(pair: SchemaPair, choice: Choice): Record<"up" | "down", SchemaStatement[]> {
  const up = forwardStatements(pair, choice);
  if (up.length === 0) throw refusal("nothing_to_do", "No change is chosen.");
  return { up, down: reverseStatements(pair, choice) };
}
