import type { Comparison } from "@/lib/compare/compare-schemas";
import { countOf, listOf } from "@/lib/core/words";
import { Code } from "../code/code";
import { NotComparedNotice } from "../schema/not-compared-notice";
import { Section } from "../ui/headings";
import { Notice } from "../ui/tone";
import { ChangeBrowser } from "./change-browser";
import { SaveText } from "./save-text";

const LINES_SHOWN = 1000;

export function ComparisonResult({ comparison, sql }: { comparison: Comparison; sql: string }) {
  const { from, to, changes, statements, notes, notCompared } = comparison;
  const losses = [...new Set(statements.flatMap(({ destroys }) => destroys ?? []))];
  const lines = sql.split("\n");
  return (
    <>
      {changes.length === 0 && (
        <Notice tone="good">
          {from} and {to} have the same schema.
        </Notice>
      )}
      {notes.map((note) => (
        <Notice key={note} tone="neutral">
          {note}
        </Notice>
      ))}
      <NotComparedNotice objects={notCompared} />
      {changes.length > 0 && (
        <>
          <Section
            title={countOf(changes.length, "difference")}
            actions={
              <a href="#sql" className="link">
                Go to the SQL
              </a>
            }
          >
            <ChangeBrowser changes={changes} sides={[from, to]} />
          </Section>
          <div id="sql">
            <Section
              title={`SQL that turns ${from} into ${to}`}
              actions={<SaveText fileName="diff.sql" text={sql} />}
            >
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
        </>
      )}
    </>
  );
}
