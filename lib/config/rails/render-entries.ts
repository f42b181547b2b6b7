import { existsSync } from "node:fs";
import { join } from "node:path";
import { toProblem, usageError } from "@/lib/core/errors";
import { redact } from "@/lib/core/secret";
import { oneLine } from "@/lib/core/words";
import { type Entry, entriesOf } from "./entries";
import { cachedEntries, type Rendered } from "./entry-cache";
import { LAYOUT_KEYS } from "./layout";
import { parseYaml } from "./parse-yaml";
import { isMap, type RailsFile } from "./rails-file";
import {
  type Fault,
  type Render,
  type Rendering,
  renderInApplication,
  withBundledRenderer,
} from "./renderer";

/** What render.rb puts in place of an expression that raised, with the number of its fault. */
const FAULT_MARK = /signalbox-fault-(\d+)-end/;

interface Attempt extends Entry {
  readonly fault?: Fault;
}

/** The entries of a file that has ERB. An expression that fails takes out only the entries that use it. */
export function renderEntries(file: RailsFile): Promise<readonly Entry[]> {
  const hasApplication = existsSync(join(file.app, "config", "application.rb"));
  return cachedEntries(file, hasApplication, async () => {
    const rendered = await withBundledRenderer(file, (render) => renderAll(file, render));
    const wanting = rendered.attempts.filter(({ fault }) => hasApplication && fault?.needsApplication);
    const environments = [...new Set(wanting.map(({ environment }) => environment))];
    const retried = (
      await Promise.all(environments.map((each) => retry(file, each, rendered.attempts)))
    ).flat();

    const order = rendered.attempts.map(({ environment }) => environment);
    const attempts = [
      ...rendered.attempts.filter((each) => !environments.includes(each.environment)),
      ...retried,
    ];
    const entries = attempts
      .sort((left, right) => order.indexOf(left.environment) - order.indexOf(right.environment))
      .map(({ fault, ...entry }) =>
        fault ? { ...entry, settings: layoutIn(entry.settings), failure: describe(file, fault) } : entry,
      );
    return { entries, reads: retried.length > 0 ? undefined : rendered.reads };
  });
}

async function renderAll(
  file: RailsFile,
  render: Render,
): Promise<Pick<Rendered, "reads"> & { attempts: Attempt[] }> {
  const first = await render(file.environment);
  const renderings = [first];
  let attempts = attemptsOf(file, first);
  // Each environment's entries are those that Rails would find when it runs in that environment.
  const others = first.asksEnvironment ? new Set(attempts.map(({ environment }) => environment)) : [];
  for (const environment of others) {
    const rendering = await render(environment);
    renderings.push(rendering);
    const own = attemptsOf(file, rendering).filter((each) => each.environment === environment);
    attempts = [...attempts.filter((each) => each.environment !== environment), ...own];
  }
  const isPure = renderings.every((each) => each.isPure);
  return { attempts, reads: isPure ? renderings.flatMap(({ variables }) => variables) : undefined };
}

/** Credentials are chosen as the application loads, so each environment takes a process of its own. */
async function retry(file: RailsFile, environment: string, earlier: readonly Attempt[]): Promise<Attempt[]> {
  const isOwn = (attempt: Attempt) => attempt.environment === environment;
  try {
    return attemptsOf(file, await renderInApplication(file, environment)).filter(isOwn);
  } catch (error) {
    const withCause = (fault: Fault) => ({
      ...fault,
      message: `${fault.message}. ${toProblem(error).message}`,
    });
    return earlier.filter(isOwn).map((each) => ({ ...each, fault: each.fault && withCause(each.fault) }));
  }
}

function attemptsOf(file: RailsFile, { text, faults }: Rendering): Attempt[] {
  const [firstFault] = faults;
  try {
    if (text === null) throw new Error("There is no text.");
    const entries = entriesOf(file, parseYaml(text, `${file.shownAs}, after its ERB`));
    return entries.map((entry) => ({ ...entry, fault: faults[faultIn(entry.settings)] }));
  } catch (error) {
    if (!firstFault) throw error;
    return everyEnvironment(file, faults.at(text === null ? -1 : 0) ?? firstFault);
  }
}

/** For a fault that leaves no YAML to read. The names at the margin are all that can be known. */
function everyEnvironment(file: RailsFile, fault: Fault): Attempt[] {
  const outsideRuby = file.text.replace(/<%.*?%>/gs, "");
  const names = [...outsideRuby.matchAll(/^([\w.-]+):/gm)].map(([, name]) => [name, { database: null }]);
  const entries = entriesOf(file, Object.fromEntries(names));
  if (entries.length === 0) throw usageError("config_invalid", describe(file, fault));
  return entries.map((entry) => ({ ...entry, fault }));
}

/** The number of the first fault that left its mark on the settings or their `variables`, or -1. */
function faultIn(settings: Entry["settings"]): number {
  const values = Object.values(settings).flatMap((value) => (isMap(value) ? Object.values(value) : value));
  const marks = values.flatMap((value) => (typeof value === "string" && FAULT_MARK.exec(value)?.[1]) || []);
  return Number(marks[0] ?? -1);
}

/** A target that signalbox.yml writes in its place must still get this database's files. */
function layoutIn(settings: Entry["settings"]): Entry["settings"] {
  const isSound = (key: string) => key in settings && !FAULT_MARK.test(String(settings[key]));
  return Object.fromEntries(LAYOUT_KEYS.filter(isSound).map((key) => [key, settings[key]]));
}

function describe({ shownAs }: RailsFile, { line, message, needsApplication }: Fault): string {
  const verb = needsApplication ? "needs the application" : "failed";
  return `the Ruby at ${shownAs}${line ? `:${line}` : ""} ${verb}: ${redact(oneLine(message))}`;
}
