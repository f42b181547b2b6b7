import { posix } from "node:path";
import { parse } from "dotenv";
import { DEVELOPMENT, environmentNamed } from "./environments";
import { type Repository, upFrom } from "./repository";

export interface EnvFile {
  readonly path: string;
  readonly environment: string;
  /** Its values are made up. */
  readonly isExample: boolean;
  readonly values: Readonly<Record<string, string>>;
}

const ENV_FILE = /^(?:\.env(?:[.-][\w.-]+)?|\.envrc|(?:app|example|sample)\.env|env\.(?:example|sample))$/;
const EXAMPLE = /^(?:example|sample|template|tpl|dist|defaults?|schema)$/;
const NO_ENVIRONMENT = /^(?:|env|envrc|app|local)$/;
const NOT_SETTINGS = /\.(?:bak|backup|old|orig|save|swp|vault|keys|me|enc|gpg|docker|ci|[cm]?[jt]s|json)$/;

/** Those of the folder and of the folders above it: the nearest first, and in each folder the examples last. */
export function envFilesFor(repository: Repository, folder: string): EnvFile[] {
  return upFrom(folder).flatMap((each) =>
    repository
      .filesNamed(each, ENV_FILE)
      .filter((path) => !NOT_SETTINGS.test(path))
      .map((path) => readEnvFile(repository, path))
      .sort((left, right) => Number(left.isExample) - Number(right.isExample)),
  );
}

export function readEnvFile(repository: Repository, path: string): EnvFile {
  const words = posix.basename(path).split(/(?<=env)-|\./);
  const named = words.find((word) => !NO_ENVIRONMENT.test(word) && !EXAMPLE.test(word));
  return {
    path,
    environment: named ? environmentNamed(named) : DEVELOPMENT,
    isExample: words.some((word) => EXAMPLE.test(word)),
    values: repository.parse(path, (text) => parse(text)) ?? {},
  };
}

/** The nearest file that gives the variable for this environment. */
export function fileWith(
  files: readonly EnvFile[],
  name: string,
  environment = DEVELOPMENT,
): EnvFile | undefined {
  return files.find((file) => file.environment === environment && Object.hasOwn(file.values, name));
}
