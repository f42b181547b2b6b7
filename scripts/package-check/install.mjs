import { execFile } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { root } from "../run.mjs";

/** @typedef {{ home: string, command: string }} Installed */

const TIME_LIMIT_MS = 600_000;

/** Without what `npm run` has added, which would tell the npm below of this checkout. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)/.test(name))),
  NODE_ENV: process.env.NODE_ENV,
  PATH: process.env.PATH?.replaceAll(join(root, "node_modules", ".bin"), "/nonexistent"),
};

/** @type {(file: string, args: string[], cwd: string) => Promise<string>} */
async function output(file, args, cwd) {
  const { stdout } = await promisify(execFile)(file, args, { cwd, env, timeout: TIME_LIMIT_MS });
  return stdout.trim();
}

/**
 * Packs the build that is there, if it is current. No install script runs, as with an npm that skips them.
 * @param {string} folder
 */
export async function installFromTarball(folder) {
  mkdirSync(folder);
  const tarball = await output("npm", ["pack", "--silent", "--pack-destination", folder], root);
  await install(folder, ["--global", "--ignore-scripts", join(folder, tarball)]);
  return { home: join(folder, "lib/node_modules/signalbox"), command: join(folder, "bin/signalbox") };
}

/**
 * From a repository of its own, so that changes which are not committed yet are checked too.
 * @param {string} folder
 */
export async function installFromGit(folder) {
  const repository = join(folder, "signalbox.git");
  const author = ["-c", "user.name=check", "-c", "user.email=check@example.invalid"];
  const git = [...author, `--git-dir=${repository}`, `--work-tree=${root}`];
  await output("git", ["init", "--bare", repository], root);
  await output("git", [...git, "add", "--all"], root);
  await output("git", [...git, "commit", "--quiet", "--no-gpg-sign", "--message=Check"], root);
  // Not globally: npm then starts a second install into the same folder, and the two race.
  await install(folder, [`git+${pathToFileURL(repository)}`]);
  return {
    home: join(folder, "node_modules/signalbox"),
    command: join(folder, "node_modules/.bin/signalbox"),
  };
}

/** @type {(prefix: string, args: string[]) => Promise<string>} */
function install(prefix, args) {
  const quickly = ["--prefer-offline", "--no-audit", "--no-fund"];
  return output("npm", ["install", `--prefix=${prefix}`, ...quickly, ...args], prefix);
}
