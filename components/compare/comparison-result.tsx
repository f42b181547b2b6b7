import type { SchemaPair } from "@/lib/compare/read-pair";
import { countOf, listOf } from "@/lib/core/words";
import type { SchemaStatement } from "@/lib/schema/change";
import { Code } from "../code/code";
import { ComparisonLimits } from "../schema/comparison-limits";
import { Section } from "../ui/headings";
import { Notice } from "../ui/tone";
import type { ChangeActionSet } from "./change-actions";
import { ChangeChooser, type Choices } from "./change-chooser";
import { SaveText } from "./save-text";

interface ComparisonResultProps {
  readonly choices: Choices;
  /** The link's choices were made among other changes, and were dropped. */
  readonly wasOutdated: boolean;
  readonly limits: Pick<SchemaPair, "notes" | "notCompared">;
  readonly statements: readonly SchemaStatement[];
  readonly sql: string;
  readonly actions: ChangeActionSet;
}

const LINES_SHOWN = 1000;

export function ComparisonResult({
  choices,
  wasOutdated,
  limits,
  statements,
  sql,
  actions,
}: ComparisonResultProps) {
  const { view, changes } = choices;
  const title = view.pick ? "SQL of the chosen changes" : `SQL that turns ${view.from} into ${view.to}`;
  return (
    <>
      {changes.length === 0 && (
        <Notice tone="good">
          {view.from} and {view.to} have the same schema.
        </Notice>
      )}
      {wasOutdated && changes.length > 0 && (
        <Notice tone="warning">
          The schemas have changed since these changes were chosen. Choose again.
        </Notice>
      )}
      <ComparisonLimits {...limits} />
      {changes.length > 0 && <ChangeChooser key={view.seen} choices={choices} actions={actions} />}
      {statements.length > 0 && <Script title={title} statements={statements} sql={sql} />}
    </>
  );
}

function Script({
  title,
  statements,
  sql,
}: { title: string } & Pick<ComparisonResultProps, "statements" | "sql">) {
  const losses = [...new Set(statements.flatMap(({ destroys }) => destroys ?? []))];
  const lines = sql.split("\n");
  return (
    <div id="sql">
      <Section title={title} actions={<SaveText fileName="diff.sql" text={sql} />}>
        {losses.length > 0 && <Notice tone="danger">It destroys {listOf(losses)}.</Notice>}
        <div className="panel py-2">
          <Code text={lines.slice(0, LINES_SHOWN).join("\n")} numbered />
        </div>
        {lines.length > LINES_SHOWN && (
          <Notice tone="warning">
            Download it to read the other {countOf(lines.length - LINES_SHOWN, "line")}.
          </Notice>
        )}
      </Section>
    </div>
  );
}
