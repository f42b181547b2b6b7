import type { Spot } from "@/lib/approvals/discussion";
import { countOf, listOf } from "@/lib/core/words";
import type { Hazard } from "@/lib/hazards/hazard";
import type { PlanSource } from "@/lib/plans/plan";
import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import { Code } from "../code/code";
import { LinkButton } from "../ui/button";
import { Pager } from "../ui/pager";
import { Badge, TINT } from "../ui/tone";
import type { Discussion } from "./discussion";
import { hrefOfPart, keyOfStep, type PlanView } from "./plan-view";
import { StatementBlock } from "./statement-block";
import { excerptOf, partOf } from "./step-excerpt";

interface StepCardProps {
  readonly step: Step;
  readonly script: Spot["script"];
  readonly discussion: Discussion;
  /** None for SQL that Signalbox wrote itself. */
  readonly source?: string;
  readonly language: PlanSource["language"];
  readonly hazards: readonly Hazard[];
  readonly view: PlanView;
}

export function StepCard(props: StepCardProps) {
  const { step, script, discussion, language, hazards, view } = props;
  const isOpened = view.whole === keyOfStep(step);
  const { source, statements, longest, omission, part } = isOpened
    ? partOf(step, props.source, view.part ?? 1)
    : excerptOf(step, props.source, { hazards, search: view.q });
  const tints = new Map(hazards.map(({ line = 0, severity }) => [line, TINT[severity]]));

  return (
    <article
      id={`v${step.version}`}
      aria-label={labelOf(step)}
      className="panel scroll-mt-4 overflow-hidden target:border-accent"
    >
      <header className="flex flex-wrap items-center gap-x-3 gap-y-1 border-line border-b bg-subtle px-3 py-2">
        <h2 className="wrap-anywhere font-medium">
          <span className="mr-2 font-mono font-normal text-muted text-xs empty:hidden">{step.version}</span>
          {step.name}
        </h2>
        {step.isGenerated && <Badge tone="warning">generated</Badge>}
        <span className="ml-auto text-muted text-xs">
          {step.transaction ? "In one transaction" : <Badge tone="warning">no transaction</Badge>}
        </span>
      </header>
      <RowsRemark step={step} />
      <div className="grid divide-line max-md:divide-y md:auto-cols-fr md:grid-flow-col md:divide-x">
        {source && (
          <section aria-label={`Source of ${labelOf(step)}`} className="min-w-0 pb-2">
            <p className="wrap-anywhere px-3 py-1.5 text-muted text-xs">{step.file}</p>
            <Code {...source} language={language} longest={longest} numbered tints={tints} />
          </section>
        )}
        <section aria-label={`SQL of ${labelOf(step)}`} className="flex min-w-0 flex-col gap-2 pb-2">
          <p className="-mb-2 px-3 py-1.5 text-muted text-xs">
            {countOf(step.statements.length, "statement")}{" "}
            {step.code ? "ran in rehearsal. The target may get others." : "will run"}
          </p>
          {statements.map(([position, statement]) => (
            <StatementBlock
              key={position}
              statement={statement}
              hazards={hazards.filter((hazard) => hazard.statement === position)}
              spot={{ script, version: step.version, statement: position }}
              discussion={discussion}
              longest={longest}
            />
          ))}
        </section>
      </div>
      {omission && (
        <footer className="flex flex-wrap items-center justify-center gap-3 border-line border-t bg-warning-soft p-2">
          {omission}
          <LinkButton href={hrefOfPart(view, step, 1)} prefetch={false}>
            Read all of it
          </LinkButton>
        </footer>
      )}
      {part && (
        <footer className="border-line border-t bg-subtle p-2 empty:hidden">
          <Pager noun="Part" page={part} hrefOf={(number) => hrefOfPart(view, step, number)} />
        </footer>
      )}
    </article>
  );
}

function RowsRemark({ step: { code, readsCopyOf } }: { step: Step }) {
  const tables = listOf(code?.reads ?? readsCopyOf ?? [], 10);
  if (!code && !tables) return null;
  return (
    <p className="wrap-anywhere border-line border-b bg-warning-soft px-3 py-2">
      {code ? (
        <>
          This file runs as Ruby on the target{tables && `, and reads rows of ${tables}`}. An approval is of
          the file, whose SHA-256 is <span className="font-mono text-xs">{code.checksum}</span>.
        </>
      ) : (
        `This reads rows of ${tables}. Its SQL was recorded from a copy of them, and holds real data.`
      )}
    </p>
  );
}
