import { posix } from "node:path";
import { envFilesFor, fileWith } from "../env-files";
import { DEVELOPMENT, environmentIn } from "../environments";
import { locate } from "../locate";
import type { Repository } from "../repository";
import { reference, soleVariable } from "../template";
import type { ToolSetup } from "../tool-setup";
import { type Invocation, invocationsIn } from "./task-files";

/** What one command line comes to. */
export interface CommandSettings {
  readonly folder?: string;
  readonly url?: string;
  readonly user?: string;
  readonly password?: string;
  readonly engine?: string;
  readonly historyTable?: string;
  readonly historySchema?: string;
}

export interface Variables {
  /** A setting's value, from the command's own file or from an env file. */
  setting(name: string): string | undefined;
  /** The same for a URL. One from an env file stays a variable. */
  url(name: string): string | undefined;
}

/** A tool with no file of settings, which takes flags and variables. */
export interface CommandTool {
  readonly format: string;
  readonly program: RegExp;
  /** The start of its variables' names. */
  readonly prefix?: string;
  read(invocation: Invocation, variables: Variables): CommandSettings;
}

export function commandSetups(tool: CommandTool, repository: Repository, folder: string): ToolSetup[] {
  const invocations = [
    ...invocationsIn(repository, folder, tool.program),
    ...impliedBy(tool, repository, folder),
  ];
  return invocations.flatMap((invocation) => {
    const { file } = invocation;
    const {
      folder: path,
      url,
      user,
      password,
      ...rest
    } = tool.read(invocation, variablesOf(repository, folder, invocation));
    if (!path && !url) return [];
    const environment = environmentIn(soleVariable(url ?? "") ?? "") ?? DEVELOPMENT;
    return {
      format: tool.format,
      file,
      home: folder,
      folders: path ? locate(repository, folder, path) : [],
      connections: url ? [{ environment, file, url, user, password }] : [],
      ...rest,
    };
  });
}

/** dbmate and goose take a table's schema in its name. */
export function historyAt(name: string | undefined): Pick<CommandSettings, "historySchema" | "historyTable"> {
  const [, historySchema, historyTable = name] = /^([^.]+)\.([^.]+)$/.exec(name ?? "") ?? [];
  return { historySchema, historyTable };
}

/** An env file with the tool's variables stands for running it there with no flags. */
function impliedBy({ prefix }: CommandTool, repository: Repository, folder: string): Invocation[] {
  if (!prefix || repository.filesNamed(folder, /env/).length === 0) return [];
  const file = envFilesFor(repository, folder).find(({ path, values }) => {
    return posix.dirname(path) === folder && Object.keys(values).some((name) => name.startsWith(prefix));
  });
  return file ? [{ file: file.path, variables: {}, words: [] }] : [];
}

function variablesOf(repository: Repository, folder: string, { variables }: Invocation): Variables {
  const files = envFilesFor(repository, folder);
  return {
    setting: (name) => variables[name] ?? fileWith(files, name)?.values[name],
    url: (name) => variables[name] ?? (fileWith(files, name) && reference(name)),
  };
}
