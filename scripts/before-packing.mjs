// npm's `prepare`: it runs for `npm pack` and for an install from git, but also after every install in a checkout.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, install } from "./prepare.mjs";
import { root } from "./run.mjs";

const {
  npm_command: command = "",
  npm_config_local_prefix: project,
  npm_config_global: global,
} = process.env;
const isCheckoutInstall = /^(?:ci|install)/.test(command) && project === root && global !== "true";

if (!isCheckoutInstall) {
  // For a global install from git, npm has put nothing into its clone.
  if (!existsSync(join(root, "node_modules", "next"))) install();
  await build();
}
