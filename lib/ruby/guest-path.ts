import { existsSync, realpathSync } from "node:fs";

/** The machine's files are there under this name too. */
export const HOST_MOUNT = "/host";

/** The bundled Ruby has its own folders of these names, which hide the machine's. */
const HIDDEN = /^\/(?:usr|bundle|rails-vm|host)(?:\/|$)/;

/** The name by which the bundled Ruby reaches a file of this machine. */
export function guestPath(path: string): string {
  const real = existsSync(path) ? realpathSync(path) : path;
  return HIDDEN.test(real) ? HOST_MOUNT + real : real;
}
