import { existsSync, type Stats, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { closest } from "@/lib/core/closest";
import { messageOf } from "@/lib/core/errors";
import { parseAddress } from "./address";
import type { Finding, Path } from "./config-file";
import { isSecretName } from "./placeholders";
import { hasVariables } from "./variables";

/**
 * What is wrong beyond the file's shape. It reads the raw data, so that these problems are reported
 * together with those of shape. A value with a variable in it is judged when it is used.
 */
export function review(data: unknown, root: string, importedEnvironments?: readonly string[]): Finding[] {
  const databases = entriesOf(field(data, "databases"));
  const imports = [field(data, "import")].flat().filter(isLiteral);
  // Which environments there are is known only once the imports are read.
  const knowsEnvironments = [field(data, "import") ?? []].flat().length === 0 || importedEnvironments;
  return [
    ...imports.flatMap((file) => reviewImport(file, root)),
    ...reviewApplication(["rails"], field(data, "rails"), root),
    ...entriesOf(field(data, "scratch")).flatMap(([dialect, url]) => reviewScratch(dialect, url)),
    ...databases.flatMap(([name, database]) => reviewDatabase(["databases", name], database, root)),
    ...(knowsEnvironments
      ? reviewPolicies(field(data, "environments"), databases, importedEnvironments)
      : []),
    ...entriesOf(field(data, "webhooks")).flatMap(([name, hook]) => reviewWebhook(name, field(hook, "url"))),
  ];
}

function reviewImport(file: string, root: string): Finding[] {
  const isThere = statOf(resolve(root, file))?.isFile();
  return isThere ? [] : [{ path: ["import"], message: `names ${file}, which is not a file` }];
}

function reviewApplication(path: Path, rails: unknown, root: string): Finding[] {
  const app = field(rails, "app");
  if (!isLiteral(app) || existsSync(join(resolve(root, app), "bin", "rails"))) return [];
  return [{ path: [...path, "app"], message: `names ${app}, which has no bin/rails` }];
}

function reviewPolicies(
  environments: unknown,
  databases: readonly [string, unknown][],
  imported: readonly string[] = [],
): Finding[] {
  const written = databases.flatMap(([, database]) =>
    entriesOf(field(database, "targets")).map(([name]) => name),
  );
  const inUse = [...written, ...imported];
  const policies = entriesOf(environments);
  const bare = inUse.filter((name) => !policies.some(([other]) => other === name));
  return policies.flatMap(([name, policy]): Finding[] => {
    // A slip in the name would leave the real environment without its policy.
    const meant = inUse.includes(name) ? undefined : closest(name, bare);
    if (meant) return [{ path: ["environments", name], message: `has no target (did you mean ${meant}?)` }];
    const after = field(policy, "after");
    if (typeof after !== "string" || (after !== name && inUse.includes(after))) return [];
    return [
      { path: ["environments", name, "after"], message: "must name another environment that has a target" },
    ];
  });
}

function reviewWebhook(name: string, url: unknown): Finding[] {
  if (!isLiteral(url) || (/^https?:/.test(url) && URL.canParse(url))) return [];
  return [{ path: ["webhooks", name, "url"], message: "must be an http:// or https:// URL" }];
}

function reviewDatabase(path: Path, database: unknown, root: string): Finding[] {
  const folders = [field(database, "migrations")].flat().filter(isLiteral);
  const findings: Finding[] = folders
    .filter((folder) => !statOf(resolve(root, folder))?.isDirectory())
    .map((folder) => ({ path: [...path, "migrations"], message: `names ${folder}, which is not a folder` }));

  findings.push(...reviewApplication([...path, "rails"], field(database, "rails"), root));
  for (const [environment, target] of entriesOf(field(database, "targets"))) {
    findings.push(...reviewTarget([...path, "targets", environment], field(target, "url") ?? target));
    findings.push(...reviewAfterConnect([...path, "targets", environment], field(target, "after_connect")));
  }
  return findings;
}

function reviewTarget(path: Path, url: unknown): Finding[] {
  if (!isLiteral(url)) return [];
  try {
    return parseAddress(url).database ? [] : [{ path, message: "has a URL that names no database" }];
  } catch (error) {
    return [{ path, message: `is not usable: ${messageOf(error)}` }];
  }
}

function reviewAfterConnect(path: Path, statements: unknown): Finding[] {
  const names = [...JSON.stringify(statements ?? "").matchAll(/\$\{(\w+)/g)].map(([, name = ""]) => name);
  const name = names.find((each) => isSecretName(each) || /pass|key/i.test(each));
  const message = `uses ${name}, which looks like a secret, but these statements are written into plans and bundles`;
  return name ? [{ path: [...path, "after_connect"], message }] : [];
}

function reviewScratch(dialect: string, url: unknown): Finding[] {
  const path = ["scratch", dialect];
  if (!isLiteral(url)) return [];
  try {
    return parseAddress(url).dialect === dialect ? [] : [{ path, message: `must be a ${dialect}:// URL` }];
  } catch (error) {
    return [{ path, message: `is not usable: ${messageOf(error)}` }];
  }
}

function statOf(path: string): Stats | undefined {
  return existsSync(path) ? statSync(path) : undefined;
}

function isLiteral(value: unknown): value is string {
  return typeof value === "string" && value !== "" && !hasVariables(value);
}

function entriesOf(value: unknown): [string, unknown][] {
  return value !== null && typeof value === "object" ? Object.entries(value) : [];
}

function field(value: unknown, key: string): unknown {
  return entriesOf(value).find(([name]) => name === key)?.[1];
}
