import { CONFIG_FILE } from "@/lib/config/project";
import { countOf, oneLine } from "@/lib/core/words";
import type { DiscoveredDatabase, Discovery, NeededVariable } from "@/lib/discovery/discovery";
import { warningsOf } from "@/lib/discovery/warnings";
import { CodeLines, plainLines } from "../code/code-lines";
import { ActionButton, type PathAction } from "../ui/action-button";
import { Empty } from "../ui/empty";
import { PageHeading, Section } from "../ui/headings";
import { Badge, Notice } from "../ui/tone";

interface SetUpProps {
  readonly discovery: Discovery;
  /** Of the file that `write` writes. */
  readonly text: string;
  readonly write: PathAction;
}

const LIST = "panel wrap-anywhere divide-y divide-line";
const ROW = "flex flex-wrap items-baseline gap-x-4 gap-y-1 px-4 py-2.5";

/** The overview of a project that has no configuration yet. */
export function SetUp({ discovery, text, write }: SetUpProps) {
  const { databases, variables, leftOut } = discovery;
  const isEmpty = databases.length === 0;
  const button = (
    <ActionButton look="primary" action={write}>
      Write {CONFIG_FILE}
    </ActionButton>
  );
  return (
    <>
      <PageHeading title="Overview" actions={!isEmpty && button}>
        This project has no {CONFIG_FILE} yet. Its files were read, and nothing was connected to.
      </PageHeading>
      {isEmpty ? (
        <Empty title="No migrations that Signalbox can use were found">
          Start Signalbox in the folder that holds them, or write {CONFIG_FILE} by hand and reload this page.
        </Empty>
      ) : (
        <Section title={`Found ${countOf(databases.length, "database")}`}>
          <ul className={LIST}>
            {databases.map((database) => (
              <DatabaseRow key={database.name} database={database} />
            ))}
          </ul>
        </Section>
      )}
      <Warnings warnings={warningsOf(discovery)} />
      {variables.length > 0 && <Variables variables={variables} />}
      {leftOut.length > 0 && <LeftOutList leftOut={leftOut} />}
      {!isEmpty && (
        <details>
          <summary className="cursor-pointer py-1 font-medium">The file, which holds no password</summary>
          <div className="panel mt-1 py-2">
            <CodeLines lines={plainLines(text.trimEnd())} />
          </div>
        </details>
      )}
    </>
  );
}

function DatabaseRow({ database }: { database: DiscoveredDatabase }) {
  const { name, format, migrations, targets, foundIn, isImported, ambiguity } = database;
  const environments = isImported ? `As in ${oneLine(foundIn)}` : Object.keys(targets).join(", ");
  return (
    <li className={ROW}>
      <div className="min-w-0 flex-1 basis-60">
        <p className="font-medium">
          {name}{" "}
          <Badge tone={ambiguity ? "warning" : "neutral"}>{ambiguity ? "format unclear" : format}</Badge>
        </p>
        <p className="font-mono text-muted text-xs/5">{oneLine(migrations.join(", ")) || "No migrations"}</p>
      </div>
      {!ambiguity && <span className="text-muted">{environments}</span>}
    </li>
  );
}

function Warnings({ warnings }: { warnings: readonly string[] }) {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning">
      <ul className="flex flex-col gap-1">
        {warnings.map((warning) => (
          <li key={warning}>{oneLine(warning)}</li>
        ))}
      </ul>
    </Notice>
  );
}

function Variables({ variables }: { variables: readonly NeededVariable[] }) {
  return (
    <Section title="Variables">
      <p className="text-muted">
        Set them in the environment, or in .env beside {CONFIG_FILE}. An edit of that file needs no restart.
      </p>
      <ul className={LIST}>
        {variables.map(({ name, neededBy, advice, isSet }) => (
          <li key={name} className={ROW}>
            <div className="min-w-0 flex-1 basis-60">
              <p className="font-mono text-xs/5">{name}</p>
              <p className="text-muted">
                For {neededBy}. {!isSet && oneLine(advice)}
              </p>
            </div>
            <Badge tone={isSet ? "good" : "warning"}>{isSet ? "set" : "not set"}</Badge>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function LeftOutList({ leftOut }: Pick<Discovery, "leftOut">) {
  return (
    <Section title="Left out">
      <ul className={LIST}>
        {leftOut.map(({ path, reason }) => (
          <li key={path} className="px-4 py-2.5">
            <p className="font-mono text-xs/5">{oneLine(path)}</p>
            <p className="text-muted">{oneLine(reason)}</p>
          </li>
        ))}
      </ul>
    </Section>
  );
}
