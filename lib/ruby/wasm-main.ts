// The process that holds the bundled Ruby.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";
import { RubyVM } from "@ruby/wasm-wasi";
import type { BundledOrders } from "./bundled";
import { readCodeOnly } from "./code-only";
import { HOST_MOUNT } from "./guest-path";
import { restoreImage, saveImage } from "./memory-image";
import { forbidWrites } from "./read-only";

const CHANNEL = 3;

const { wasm, prelude, image, loadPath, script }: BundledOrders = JSON.parse(process.argv[2] ?? "");
const wasi = new WASI({
  version: "preview1",
  // WASI can be handed no descriptor but the three standard ones.
  stdin: CHANNEL,
  env: { SIGNALBOX_CHANNEL: "0" },
  preopens: { "/": "/", [HOST_MOUNT]: "/" },
});
forbidWrites(wasi);

const ruby = new RubyVM();
const imports = { wasi_snapshot_preview1: wasi.wasiImport };
ruby.addToImports(imports);
if (!(await startFromImage())) await startAfresh();
// Every start from one image would otherwise draw the same random numbers.
ruby.eval(`srand; load ${literal(script)}`);

async function startFromImage(): Promise<boolean> {
  const { instance } = await WebAssembly.instantiate(readCodeOnly(wasm), imports);
  const memory = instance.exports.memory as WebAssembly.Memory;
  if (!restoreImage(image, memory)) return false;
  await ruby.setInstance(instance);
  // Given the whole instance, it would run the constructors, whose work the image already holds.
  wasi.initialize({ exports: { memory } });
  return true;
}

async function startAfresh(): Promise<void> {
  const { instance } = await WebAssembly.instantiate(readFileSync(wasm), imports);
  await ruby.setInstance(instance);
  wasi.initialize(instance);
  ruby.initialize();
  ruby.eval(
    `$LOAD_PATH.unshift(${literal(loadPath)}); require "signalbox/bundled"; require ${literal(prelude)}`,
  );
  saveImage(image, instance.exports.memory as WebAssembly.Memory);
}

function literal(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&")}'`;
}
