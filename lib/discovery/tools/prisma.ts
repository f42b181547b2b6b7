import { posix } from "node:path";
import { DEVELOPMENT } from "../environments";
import { locate, packageOf } from "../locate";
import { isWithin, pathFrom, type Repository, upFrom } from "../repository";
import { readScriptConfig, type ScriptValue, textAt } from "../script-config";
import { isKnown, reference, UNKNOWN } from "../template";
import type { ToolSetup } from "../tool-setup";

export const PRISMA_8 = "Prisma 8, with contract.prisma and migration.ts, is not supported.";

interface Config {
  readonly file: string;
  readonly values: ScriptValue;
}

/** One for each schema with a datasource. Since Prisma 7 its URL is in prisma.config.ts. */
export function prismaSetups(repository: Repository, folder: string): ToolSetup[] {
  return repository.filesNamed(folder, /\.prisma$/).flatMap((file): ToolSetup[] => {
    const home = packageOf(repository, folder);
    const base = { format: "prisma", file, home, folders: [], connections: [] };
    if (isOfPrisma8(repository, file)) return [{ ...base, unsupported: PRISMA_8 }];

    const datasource = datasourceIn(repository.read(file) ?? "");
    // The generated client has a copy of the schema.
    if (!datasource || /(?:^|\/)generated\//.test(file)) return [];
    const config = configFor(repository, file);
    const configured = ["directUrl", "url"]
      .map((key) => textAt(config?.values, "datasource", key))
      .find(isKnown);
    // Prisma migrates over directUrl, since url may lead to a pooler.
    const url = configured ?? datasource.directUrl ?? datasource.url ?? UNKNOWN;
    const connection = { environment: DEVELOPMENT, file: (configured && config?.file) || file, url };
    const folders = foldersOf(repository, folder, config);
    return [{ ...base, home: folder, folders, engine: datasource.provider, connections: [connection] }];
  });
}

/** A schema in several files may have a contract.prisma too, for a model of that name. */
function isOfPrisma8(repository: Repository, file: string): boolean {
  if (posix.basename(file) !== "contract.prisma") return false;
  const schemas = upFrom(posix.dirname(file)).flatMap((folder) => repository.filesNamed(folder, /\.prisma$/));
  return !schemas.some((each) => each !== file && datasourceIn(repository.read(each) ?? ""));
}

function datasourceIn(schema: string): Record<string, string | undefined> | undefined {
  const code = schema.replace(/("(?:[^"\\\n]|\\.)*")|\/\/.*/g, "$1");
  const [, block] = /^[ \t]*datasource\s+\w+\s*\{((?:"[^"\n]*"|[^}"])*)\}/m.exec(code) ?? [];
  if (block === undefined) return undefined;
  const fields = block.matchAll(/(\w+)\s*=\s*(?:env\(\s*"([A-Za-z_]\w*)"\s*\)|"([^"\n]*)")/g);
  return Object.fromEntries(
    [...fields].map(([, key, variable, text]) => [key, variable ? reference(variable) : text]),
  );
}

/** The nearest prisma.config.ts above the schema that means this schema. */
function configFor(repository: Repository, schema: string): Config | undefined {
  const files = upFrom(posix.dirname(schema)).flatMap((folder) =>
    repository.filesNamed(folder, /^prisma\.config\.[cm]?[jt]s$/),
  );
  const configs = files.map((file) => ({
    file,
    values: repository.parse(file, readScriptConfig) ?? UNKNOWN,
  }));
  return configs.find(({ file, values }) => {
    const written = textAt(values, "schema");
    const meant = isKnown(written) ? [written] : ["prisma", "schema.prisma"];
    return meant.some((path) => isWithin(schema, pathFrom(posix.dirname(file), path)));
  });
}

function foldersOf(repository: Repository, folder: string, config: Config | undefined): string[] {
  const written = textAt(config?.values, "migrations", "path");
  if (config && isKnown(written)) return locate(repository, posix.dirname(config.file), written);
  // Before Prisma 6.6, a folder of schema files had its migrations beside it.
  const [inside, beside] = [pathFrom(folder, "migrations"), pathFrom(folder, "../migrations")];
  const isOfFiles = posix.basename(folder) === "schema" && !repository.isFolder(inside);
  return [isOfFiles && repository.isFolder(beside) ? beside : inside];
}

/** For a folder whose schema was not found. */
export function engineOfLockFile(repository: Repository, folder: string): string | undefined {
  return repository.read(posix.join(folder, "migration_lock.toml"))?.match(/^provider\s*=\s*"(\w+)"/m)?.[1];
}
