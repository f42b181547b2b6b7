import { format } from "node:util";
import { pino } from "pino";
import { usageError } from "@/lib/core/errors";
import { LOG_LEVELS, type LogLevel, log, sendLogTo } from "@/lib/core/log";
import { tell } from "./output";

/** Logs to standard error: a JSON object a line, or readable text on a terminal. */
export function startLogging(defaultLevel: LogLevel): void {
  const options = {
    level: chosenLevel() ?? defaultLevel,
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
  };
  const logger = pino(options, process.stderr.isTTY ? { write: tellReadably } : process.stderr);
  // A collector that has gone away is no reason to break off a run.
  process.stderr.on("error", () => {});
  sendLogTo((level, event, fields) => logger[level]({ event, ...fields }));
  adoptConsole();
}

function chosenLevel(): LogLevel | undefined {
  const asked = process.env.SIGNALBOX_LOG_LEVEL;
  const level = LOG_LEVELS.find((each) => each === asked);
  if (level || !asked) return level;
  throw usageError(
    "config_invalid",
    "SIGNALBOX_LOG_LEVEL is not usable.",
    `Use one of ${LOG_LEVELS.join(", ")}.`,
  );
}

function tellReadably(line: string): void {
  const { time, level, event, message, ...fields } = JSON.parse(line);
  const clock = new Date(time).toTimeString().slice(0, 8);
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${value}`);
  tell([clock, level.padEnd(5), event, ...pairs, message ?? ""].join(" ").trimEnd());
}

/** Next.js, better-auth and Node's own warnings write to the console, which knows of no secrets and no JSON. */
function adoptConsole(): void {
  const levels = { log: "debug", info: "debug", warn: "warn", error: "error" } as const;
  for (const [method, level] of Object.entries(levels)) {
    const write = (...parts: unknown[]) => log[level]("library.message", { message: format(...parts) });
    Object.assign(console, { [method]: write });
  }
}
