import { existsSync } from "node:fs";
import { readTextFile } from "@/lib/core/text-file";
import type { MigrationFile } from "../migration";

/** The settings in the `.conf` file beside a migration, if it has one. */
export function scriptConfigOf({ path, shownAs }: MigrationFile): ReadonlyMap<string, string> {
  if (!existsSync(`${path}.conf`)) return new Map();
  const lines = readTextFile(`${path}.conf`, `${shownAs}.conf`).matchAll(/^[ \t]*(\w+)[ \t]*[=:](.*)$/gm);
  return new Map([...lines].map(([, key = "", value = ""]) => [key, value.trim().toLowerCase()]));
}
