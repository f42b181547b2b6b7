import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { installedPath } from "@/lib/core/installation";

export interface Program {
  readonly file: string;
  readonly args: readonly string[];
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export interface Measurement {
  readonly seconds: number;
  /** Known for programs that run on Node.js. */
  readonly megabytes?: number;
  readonly output: string;
}

export const ROUNDS = 5;
const REPORT_MEMORY = "process.on('exit', () => console.error('peak ' + process.resourceUsage().maxRSS))";

export function onNode(script: string, ...args: string[]): Program {
  const preload = `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`;
  return { file: process.execPath, args: ["--import", preload, script, ...args] };
}

/** The median run of each program. They take turns, so that a busy moment of the machine slows all alike. */
export function measure<Name extends string>(
  programs: Record<Name, Program | ((round: number) => Program)>,
): Record<Name, Measurement> {
  const entries = Object.entries<Program | ((round: number) => Program)>(programs);
  const rounds = Array.from({ length: ROUNDS }, (_, round) =>
    entries.map(([, program]) => runOnce(typeof program === "function" ? program(round) : program)),
  );
  const medians = entries.map(([name], position) => {
    const runs = rounds.flatMap((round) => round[position] ?? []);
    return [name, median(runs)];
  });
  return Object.fromEntries(medians);
}

export function median(runs: readonly Measurement[]): Measurement {
  const middle = runs.toSorted((left, right) => left.seconds - right.seconds)[Math.floor(runs.length / 2)];
  if (!middle) throw new Error("Nothing was measured.");
  return middle;
}

export function runOnce(program: Program): Measurement {
  const start = performance.now();
  const { status, error, ...output } = spawnSync(program.file, program.args, optionsOf(program));
  if (status !== 0) throw new Error(`${program.file} failed: ${error?.message ?? output.stderr}`);
  return measurementOf(start, output);
}

/** The same, while this process does something else. */
export async function runAside(program: Program): Promise<Measurement> {
  const start = performance.now();
  return measurementOf(start, await promisify(execFile)(program.file, program.args, optionsOf(program)));
}

function optionsOf({ cwd, env }: Program) {
  return { cwd, encoding: "utf8", maxBuffer: 2 ** 30, env: { ...process.env, ...env } } as const;
}

function measurementOf(start: number, { stdout, stderr }: Record<"stdout" | "stderr", string>): Measurement {
  const seconds = (performance.now() - start) / 1000;
  const [, kilobytes] = /^peak (\d+)$/m.exec(stderr) ?? [];
  return { seconds, megabytes: kilobytes ? Number(kilobytes) / 1024 : undefined, output: stdout };
}

export function signalboxWith(...args: string[]): Program {
  return onNode(installedPath("dist/signalbox.js"), ...args);
}
