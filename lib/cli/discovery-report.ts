import { CONFIG_FILE } from "@/lib/config/project";
import { oneLine } from "@/lib/core/words";
import type { Discovery } from "@/lib/discovery/discovery";
import { warningsOf } from "@/lib/discovery/warnings";
import { columns } from "./output";

export function describeWarnings(discovery: Discovery): string[] {
  return [
    ...discovery.leftOut.map(({ path, reason }) => `Left out: ${path}: ${reason}`),
    ...warningsOf(discovery).map((warning) => `Note: ${warning}`),
  ].map(oneLine);
}

export function describeOutcome({ databases, variables }: Discovery): string {
  const rows = databases.map(({ name, format, migrations, targets, isImported, ambiguity, foundIn }) => {
    const environments = isImported ? `those of ${foundIn}` : Object.keys(targets).join(", ");
    return [
      name,
      format,
      migrations.join(", ") || "none",
      ambiguity ? "none until you choose a format" : environments,
    ];
  });
  const unset = variables
    .filter(({ isSet }) => !isSet)
    .map(({ name, neededBy, advice }) => oneLine(`  ${name}, for ${neededBy}. ${advice}`));
  return [
    columns([["DATABASE", "FORMAT", "MIGRATIONS", "ENVIRONMENTS"], ...rows]),
    `\nWrote ${CONFIG_FILE}.`,
    ...(unset.length > 0 ? ["Still to set, in the environment or in .env beside it:", ...unset] : []),
    "Check it with: signalbox config",
  ].join("\n");
}

export function toJson(discovery: Discovery, written: boolean, text?: string) {
  return { written, ...discovery, text };
}
