import { userInfo } from "node:os";
import { type Right, rightsOn } from "./rights";

/** Whoever asks for something. */
export interface Actor {
  /** None where no account stands behind it. */
  readonly userId?: string;
  /** As the audit trail and bundles give it. */
  readonly name: string;
  /** `dashboard`, `command line` or a token's name. */
  readonly via: string;
  readonly rights: readonly Right[];
}

/** Names need not be unique, so the address always goes with one. */
export function nameOf({ name, email }: { name: string; email: string }): string {
  return `${name} <${email}>`;
}

/** What the server does by itself: watching for drift, and for bundles that were run. */
export const SIGNALBOX: Actor = { name: "Signalbox", via: "server", rights: rightsOn("*", ["view", "plan"]) };

/**
 * A command with no token. It holds the passwords of the targets and of the store, so there is no sense in
 * refusing it a role. But it is nobody, so it can neither approve nor override.
 */
export function commandLineActor(): Actor {
  const rights = rightsOn("*", ["view", "plan", "apply", "baseline", "manage"]);
  return { name: `${systemUser()} (not signed in)`, via: "command line", rights };
}

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no entry in /etc/passwd.
    return "someone";
  }
}
