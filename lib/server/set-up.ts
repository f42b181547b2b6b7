import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requireAdmin } from "@/lib/auth/permissions";
import { CONFIG_FILE } from "@/lib/config/project";
import { refusal } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { countOf } from "@/lib/core/words";
import { discover } from "@/lib/discovery/discover";
import type { Discovery } from "@/lib/discovery/discovery";
import { renderConfig } from "@/lib/discovery/render-config";
import { createConfigFile, requireDatabases, requireNoConfigFile } from "@/lib/discovery/write-config";

export interface Proposal {
  readonly discovery: Discovery;
  readonly text: string;
  readonly digest: string;
}

/** The signalbox.yml that the project's files suggest. */
export function proposeConfig({ actor, project }: Context): Proposal {
  requireAdmin(actor, "set up the project");
  requireNoConfigFile(project.root);
  const discovery = discover(project.root);
  const text = renderConfig(discovery);
  return { discovery, text, digest: sha256(text) };
}

/** Writes the proposal that the admin was shown, and no other. */
export async function acceptProposal(context: Context, seen: string): Promise<void> {
  const { root } = context.project;
  const { discovery, text, digest } = proposeConfig(context);
  requireDatabases(root, discovery);
  if (digest !== seen) {
    throw refusal(
      "proposal_stale",
      "The project's files changed after this page was loaded. Nothing was written.",
      "Reload the page.",
    );
  }
  const databases = discovery.databases.filter(({ ambiguity }) => !ambiguity).map(({ name }) => name);
  const summary = `wrote ${CONFIG_FILE} with ${countOf(databases.length, "database")}`;
  await context.store.db.transaction(async (tx) => {
    await recordAudit(tx, context.actor, {
      action: "config.written",
      summary,
      details: { databases, digest },
    });
    // Last, since a file cannot be rolled back, and its record can.
    createConfigFile(root, text);
  });
}
