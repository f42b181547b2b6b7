import { countOf, listOf } from "@/lib/core/words";
import { labelOf } from "@/lib/sources/migration";
import type { RowDependence } from "@/lib/sources/row-dependence";
import { ActionButton, type PathAction } from "../ui/action-button";
import { Choice, ChoiceList } from "../ui/choice-list";
import { Section } from "../ui/headings";
import { Badge } from "../ui/tone";

/** One that is absent is not open to this person, or not for this target. */
export interface RowActions {
  readonly stopBefore?: PathAction;
  readonly copy?: PathAction;
  readonly asCode?: PathAction;
}

interface RowChoicesProps {
  readonly dependence: RowDependence;
  readonly mayCopy: boolean;
  readonly actions: RowActions;
}

export function RowChoices({
  dependence: { dependents, before, copyHelps },
  mayCopy,
  actions,
}: RowChoicesProps) {
  const button = (label: string, action: PathAction | undefined) =>
    action && <ActionButton action={action}>{label}</ActionButton>;
  return (
    <>
      <Section title="Migrations whose SQL depends on rows">
        <ul className="panel divide-y divide-line">
          {dependents.map((dependent) => (
            <li
              key={dependent.version}
              className="wrap-anywhere flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2"
            >
              <span className="font-medium">{labelOf(dependent)}</span>
              <Badge tone="warning">
                {dependent.tables.length > 0 ? "reads rows" : "uses generated values"}
              </Badge>
              <span className="text-muted">{listOf(dependent.tables, 10)}</span>
            </li>
          ))}
        </ul>
      </Section>
      <Section title="Ways on">
        <ChoiceList>
          {before.count > 0 && (
            <Choice button={button("Plan up to it", actions.stopBefore)}>
              Plan only the {countOf(before.count, "migration")} before it.
            </Choice>
          )}
          <Choice button={button("Rehearse with the rows", actions.copy)}>
            {aboutCopying(copyHelps, mayCopy)}
          </Choice>
          <Choice button={button("Plan it as code", actions.asCode)}>
            Approve the file itself, by its checksum. It runs as Ruby on the target, and the run records its
            SQL. There is no bundle.
          </Choice>
        </ChoiceList>
      </Section>
    </>
  );
}

function aboutCopying(helps: boolean, isAllowed: boolean): string {
  if (!helps) return "A copy of the rows would not tell what SQL the target gets.";
  if (!isAllowed)
    return "Rows may not be copied from this environment. Its copy_rows in signalbox.yml can allow that.";
  return "Rehearse with a copy of just those tables. The plan then holds real data, and runs only while the rows are unchanged.";
}
