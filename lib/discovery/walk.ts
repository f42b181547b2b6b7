import { posix } from "node:path";
import ignore, { type Ignore } from "ignore";
import type { Repository } from "./repository";

export const MOST_FOLDERS = 50_000;

const OTHERS_CODE =
  /^(?:\..*|node_modules|bower_components|vendor|third_party|venv|site-packages|__pycache__)$/;
const OUTPUT = /^(?:dist|build|_build|out|target|obj|coverage|tmp)$/;

/** In these, `build` or `target` is the name of a package. */
const WORKSPACES = /^(?:apps|packages|services)$/;

interface Rules {
  readonly folder: string;
  readonly patterns: Ignore;
}

interface Walk {
  readonly folders: readonly string[];
  readonly isComplete: boolean;
}

/**
 * The folders that hold the project's own files. It goes level by level, so that a limit cuts off only the deepest.
 * Ignored files still count: `.env` and `database.yml` usually are.
 */
export function walk(repository: Repository, limit = MOST_FOLDERS): Walk {
  const queue: { folder: string; above: readonly Rules[] }[] = [{ folder: ".", above: [] }];
  const folders: string[] = [];
  for (const { folder, above } of queue) {
    if (folders.length === limit) return { folders, isComplete: false };
    folders.push(folder);
    const rules = [...rulesIn(repository, folder), ...above];
    for (const name of repository.list(folder).folders) {
      const path = posix.join(folder, name);
      if (!isSkipped(path) && !isIgnored(path, rules)) queue.push({ folder: path, above: rules });
    }
  }
  return { folders, isComplete: true };
}

function isSkipped(path: string): boolean {
  const [name, parent] = [posix.basename(path), posix.basename(posix.dirname(path))];
  return OTHERS_CODE.test(name) || (OUTPUT.test(name) && !WORKSPACES.test(parent));
}

function rulesIn(repository: Repository, folder: string): Rules[] {
  return repository.filesNamed(folder, /^\.gitignore$/).flatMap((file) => {
    const patterns = repository.parse(file, (text) => ignore({ ignorecase: false }).add(text));
    return patterns ? [{ folder, patterns }] : [];
  });
}

/** The nearest file that speaks of a folder decides. */
function isIgnored(path: string, rules: readonly Rules[]): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(`${posix.relative(folder, path)}/`);
    if (ignored || unignored) return ignored;
  }
  return false;
}
