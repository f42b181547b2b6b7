import { type Command, InvalidArgumentError, Option } from "commander";
import type { SideName } from "@/lib/compare/side-name";
import { looksLikeUrl } from "@/lib/config/address";
import { emptyProject, hasConfig, type Project } from "@/lib/config/project";

export function projectFolder(program: Command): string {
  return program.opts<{ project: string }>().project;
}

export async function openProject(program: Command): Promise<Project> {
  const opening = await import("@/lib/store/open-project");
  return opening.openProject(projectFolder(program));
}

/** For a command that also works on URLs and files alone, in a folder with no configuration. */
export async function openProjectFor(program: Command, sides: readonly SideName[]): Promise<Project> {
  const folder = projectFolder(program);
  const namesTarget = sides.some((side) => typeof side === "string" && !looksLikeUrl(side));
  return namesTarget || hasConfig(folder) ? openProject(program) : emptyProject(folder);
}

export const jsonOption = () => new Option("--json", "print the result as JSON");

export type OutputFormat = "text" | "sql" | "json";

export const formatOption = () =>
  new Option("--format <format>", "how to print it").choices(["text", "sql", "json"]).default("text");

export const freshOption = () => new Option("--fresh", "rehearse again, even if nothing has changed");

export const generateOption = () =>
  new Option("--generate-rollback", "where a down migration is missing or wrong, make one from the schemas");

export const toOption = () => new Option("--to <version>", "stop after this version");

export const stepOption = () =>
  new Option("--step <n>", "how many migrations to undo (default: 1)").argParser(parseCount);

export const portOption = () =>
  new Option("--port <n>", "the port to listen on (default: 3000)").env("PORT").argParser(parsePort);

export const acceptOption = () =>
  new Option("--accept <rules>", "the hazards that you accept, by name and with commas, or all").argParser(
    parseList,
  );

export function parseCount(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, 1 or more.");
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("It must be a number up to 65535.");
}

export function parseList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}
