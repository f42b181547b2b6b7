import { digestOf } from "@/lib/core/hash";
import type { Selection } from "@/lib/rehearsal/compose";
import { fingerprint } from "@/lib/schema/fingerprint";
import { ownSettingsOf, setupOf } from "@/lib/targets/pools";
import type { Survey } from "@/lib/targets/survey";
import { versionsIn } from "@/lib/targets/versions";
import { unqualified } from "./for-group";

/**
 * A hash of all that goes into a plan. Two rehearsals with one basis may still differ in their digests,
 * since Ruby writes the time into its SQL, so this is what tells that a stored plan is the one wanted.
 */
export function basisOf(
  survey: Survey,
  { direction, migrations, generated, rows, seeds, generateRollback, group, marks }: Selection,
): string {
  const { target, history, schema, settings } = survey;
  const { host, port, database } = target.address;
  return digestOf({
    // A group's is the same whichever of its tenants was read.
    target: group
      ? [group.fleet.name, host, port, group.fleet.address.database]
      : [target.name, host, port, database],
    session: [...settings, ...setupOf(target)].filter(
      (sql) => !group || !ownSettingsOf(target).includes(sql),
    ),
    isKept: target.isHistoryKept,
    history: [
      group ? unqualified(history.sqlName, target) : history.sqlName,
      history.exists,
      versionsIn(history),
    ],
    fingerprint: fingerprint(schema),
    direction,
    generated,
    // Undefined unless they apply, so that the basis of a stored plan without them stays what it was.
    rows,
    generateRollback,
    marks: marks?.map(({ version }) => version),
    placeholders: target.placeholders,
    flyway: target.database.flyway,
    aside: migrations.some(({ aside }) => aside) ? migrations.map(({ aside }) => aside) : undefined,
    seeds: seeds?.checksum,
    isBundled: (survey.source.runCode && !target.database.rails?.app) || undefined,
    files: migrations.map(({ version, up, down }) => [version, up.shownAs, up.checksum, down?.checksum]),
  });
}
