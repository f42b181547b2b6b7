import { processWide } from "./process-wide";
import { redact } from "./secret";

export const LOG_LEVELS = ["debug", "info", "warn", "error"] as const;

export type LogLevel = (typeof LOG_LEVELS)[number];
export type LogFields = Readonly<Record<string, string | number | undefined>>;
export type LogWriter = (level: LogLevel, event: string, fields: LogFields) => void;

/** A sign-in link and a token are secrets that this process cannot know, since it keeps only their hashes. */
const CREDENTIALS = /(\/sign-in\/|\bsbx_)[\w%-]+/gi;

const output = processWide<{ write: LogWriter }>("log", () => ({ write: writeOnlyErrors }));

/** What a server has to say with nobody asking. An event's name is stable, such as `run.ended`. */
export const log = { debug: at("debug"), info: at("info"), warn: at("warn"), error: at("error") };

export function sendLogTo(write: LogWriter): void {
  output.write = write;
}

function at(level: LogLevel): (event: string, fields?: LogFields) => void {
  return (event, fields = {}) => {
    const safe = Object.entries(fields).map(([name, value]) => [name, withoutSecrets(value)]);
    output.write(level, event, Object.fromEntries(safe));
  };
}

function withoutSecrets(value: LogFields[string]): LogFields[string] {
  return typeof value === "string" ? redact(value).replace(CREDENTIALS, "$1***") : value;
}

/** A command that is no server reports for itself. */
function writeOnlyErrors(level: LogLevel, event: string, { message }: LogFields): void {
  if (level === "error") console.error(`${event}: ${message}`);
}
