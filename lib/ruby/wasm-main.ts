// The process that holds the bundled Ruby.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";
import { RubyVM } from "@ruby/wasm-wasi";
import type { BundledOrders } from "./bundled";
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
const { instance } = await WebAssembly.instantiate(readFileSync(wasm), imports);
await ruby.setInstance(instance);
wasi.initialize(instance);

const memory = instance.exports.memory as WebAssembly.Memory;
if (!restoreImage(image, memory)) {
  const untouched = Buffer.from(new Uint8Array(memory.buffer));
  ruby.initialize();
  ruby.eval(
    `$LOAD_PATH.unshift(${literal(loadPath)}); require "signalbox/bundled"; require ${literal(prelude)}`,
  );
  saveImage(image, memory, untouched);
}
// Every start from one image would otherwise draw the same random numbers.
ruby.eval(`srand; load ${literal(script)}`);

function literal(text: string): string {
  return `'${text.replace(/[\\']/g, "\\$&")}'`;
}
