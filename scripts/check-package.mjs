// Installs Signalbox outside the checkout, from its tarball and from git, and uses each copy as a user would.
import { deepStrictEqual } from "node:assert";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkContents, identityOf } from "./package-check/contents.mjs";
import { installFromGit, installFromTarball } from "./package-check/install.mjs";
import { tryOut } from "./package-check/try-out.mjs";

const folder = mkdtempSync(join(tmpdir(), "signalbox-package-"));
chmodSync(folder, 0o755);
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** @type {(name: string, install: (folder: string) => Promise<import("./package-check/install.mjs").Installed>) => Promise<unknown>} */
async function check(name, install) {
  const report = (/** @type {string} */ deed) =>
    console.log(`${name}: ${deed} (${Math.round(process.uptime())} s)`);
  const installed = await install(join(folder, name));
  report("installed");
  checkContents(installed.home);
  await tryOut(installed, join(folder, `${name}-user`));
  report("demo, export and serve work");
  return identityOf(installed.home);
}

// Side by side, since one waits for npm while the other computes. Both end before the folder is deleted.
const checks = [check("tarball", installFromTarball), check("git", installFromGit)];
await Promise.allSettled(checks);
const [fromTarball, fromGit] = await Promise.all(checks);
deepStrictEqual(fromGit, fromTarball, "Two builds of one source differ, so they could not serve one team.");
