import { describeMissingServers, installCondaServers } from "./conda-servers.mjs";
import { build, install } from "./prepare.mjs";
import { runPackage } from "./run.mjs";
import { describeMissing, installSystemPackages } from "./system-packages.mjs";

const missing = installSystemPackages();
if (missing.length > 0) {
  // At the end, where it is read, and whether or not a test fails.
  process.on("exit", () => console.error(`\n${describeMissing(missing)}`));
  if (process.env.CI) {
    console.error("In CI nothing may be skipped.");
    process.exit(1);
  }
}

const missingServers = installCondaServers();
if (missingServers.length > 0)
  process.on("exit", () => console.error(`\n${describeMissingServers(missingServers)}`));

install();
await build();

const lacking = missing.map(({ name }) => name);
const env = { SIGNALBOX_TESTS_LACK: lacking.join(",") };
runPackage("vitest", ["run"], env);
if (!lacking.includes("browser")) runPackage("playwright", ["test"], env);
