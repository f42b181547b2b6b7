import { readdir, readFile, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");

/**
 * These are installed beside Signalbox, and every other package is bundled. That suits those that most commands
 * load, since Node takes far longer over their many files than over one chunk.
 */
const { dependencies } = JSON.parse(await readFile(join(root, "package.json"), "utf8"));

/** The bundled packages are CommonJS, and ask for Node's own modules with `require`. */
const REQUIRE = `import { createRequire as createBundleRequire } from "node:module";
const require = createBundleRequire(import.meta.url);`;

/** @type {import("esbuild").Plugin} */
const choosePackages = {
  name: "choose-packages",
  setup({ onResolve }) {
    onResolve({ filter: /^(@[^/]|[a-z])/ }, ({ path, importer }) => {
      const isInstalled = Object.keys(dependencies).some((name) => `${path}/`.startsWith(`${name}/`));
      return isInstalled && importer.startsWith(join(root, "lib")) ? { external: true } : undefined;
    });
  },
};

/**
 * Node 20 has no `navigator`, so pg makes a `Response` to learn whether it runs on Cloudflare.
 * That loads the whole of `fetch`, which takes longer than pg itself.
 * @type {import("esbuild").Plugin}
 */
const tellPgItsRuntime = {
  name: "tell-pg-its-runtime",
  setup({ onLoad }) {
    onLoad({ filter: /[\\/]pg[\\/]lib[\\/]stream\.js$/ }, async ({ path }) => ({
      contents: `const navigator = { userAgent: "Node.js" };\n${await readFile(path, "utf8")}`,
    }));
  },
};

/** Builds the command, the keeper and the bundled Ruby's process into dist/. */
export async function bundle() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      signalbox: "./lib/cli/main.ts",
      keeper: "./lib/embedded/keeper.ts",
      ruby: "./lib/ruby/wasm-main.ts",
    },
    outdir: "dist",
    bundle: true,
    // Each command is a chunk of its own, so `status` does not pay for loading the dashboard.
    splitting: true,
    plugins: [choosePackages, tellPgItsRuntime],
    external: ["pg-native", "pg-cloudflare"],
    banner: { js: REQUIRE },
    platform: "node",
    format: "esm",
    target: "node20",
    metafile: true,
    logLevel: "warning",
  });
  await removeAllBut(Object.keys(metafile.outputs).map((output) => basename(output)));
}

/**
 * A chunk is named after its contents, so those of earlier builds would pile up.
 * @param {string[]} current
 */
async function removeAllBut(current) {
  const dist = join(root, "dist");
  const stale = (await readdir(dist)).filter((name) => name.endsWith(".js") && !current.includes(name));
  await Promise.all(stale.map((name) => rm(join(dist, name), { force: true })));
}
