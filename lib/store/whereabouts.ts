import { existsSync } from "node:fs";
import { join } from "node:path";

export function ownFolder(root: string): string {
  return join(root, ".signalbox");
}

/** Whether there is a store to open, as opposed to one that opening would make. */
export function hasStore(root: string): boolean {
  return Boolean(process.env.SIGNALBOX_STORE_URL) || existsSync(join(ownFolder(root), "store"));
}
