// The process that holds the bundled Ruby. Its arguments are those of `bundledRuby`.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";
import { RubyVM } from "@ruby/wasm-wasi";
import { HOST_MOUNT } from "./guest-path";

const CHANNEL = 3;

/** Numbers from the WASI specification. */
const READ_ONLY_FILE_SYSTEM = 69;
const CREATE_OR_TRUNCATE = 0b1001;
const RIGHT_TO_WRITE = 1n << 6n;

const CHANGES = [
  "path_create_directory",
  "path_filestat_set_times",
  "path_link",
  "path_remove_directory",
  "path_rename",
  "path_symlink",
  "path_unlink_file",
];

/** A rehearsal must leave the application's folder as it found it. */
function forbidWrites({ wasiImport: calls }: WASI): void {
  for (const name of CHANGES) calls[name] = () => READ_ONLY_FILE_SYSTEM;
  const open = calls.path_open;
  calls.path_open = (...args: (number | bigint)[]) => {
    const [flags = 0, rights = 0] = args.slice(4);
    const writes = Number(flags) & CREATE_OR_TRUNCATE || BigInt(rights) & RIGHT_TO_WRITE;
    return writes ? READ_ONLY_FILE_SYSTEM : open(...args);
  };
}

const [wasm = "", loadPath = "", script = ""] = process.argv.slice(2);
const wasi = new WASI({
  version: "preview1",
  // WASI can be handed no descriptor but the three standard ones.
  stdin: CHANNEL,
  env: { SIGNALBOX_CHANNEL: "0", SIGNALBOX_LOAD_PATH: loadPath, SIGNALBOX_SCRIPT: script },
  preopens: { "/": "/", [HOST_MOUNT]: "/" },
});
forbidWrites(wasi);

const module = await WebAssembly.compile(readFileSync(wasm));
const { vm } = await RubyVM.instantiateModule({ module, wasip1: wasi });
vm.eval(`
  $LOAD_PATH.unshift ENV.fetch("SIGNALBOX_LOAD_PATH")
  require "/bundle/setup"
  load ENV.fetch("SIGNALBOX_SCRIPT")
`);
