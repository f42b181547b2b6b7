import type { WASI } from "node:wasi";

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
export function forbidWrites({ wasiImport: calls }: WASI): void {
  for (const name of CHANGES) calls[name] = () => READ_ONLY_FILE_SYSTEM;
  const open = calls.path_open;
  calls.path_open = (...args: (number | bigint)[]) => {
    const [flags = 0, rights = 0] = args.slice(4);
    const writes = Number(flags) & CREATE_OR_TRUNCATE || BigInt(rights) & RIGHT_TO_WRITE;
    return writes ? READ_ONLY_FILE_SYSTEM : open(...args);
  };
}
