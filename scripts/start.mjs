import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, install } from "./prepare.mjs";
import { root } from "./run.mjs";

install();
await build();

// npm runs a script in the package's folder, and names the one that it was called from here.
const folder = process.env.INIT_CWD ?? process.cwd();
const command = existsSync(join(folder, "signalbox.yml")) ? ["serve", "--project", folder] : ["demo"];

// In this very process, so that a signal to it reaches the server.
process.argv.splice(2, 0, ...command);
await import(pathToFileURL(join(root, "dist", "signalbox.js")).href);
