import type { Project } from "@/lib/config/project";
import { type Store, storeOf } from "@/lib/store/store";
import type { Actor } from "./actor";

/** Enough for accounts and the audit trail, which must work even while signalbox.yml has a slip in it. */
export interface Visit {
  readonly store: Store;
  readonly actor: Actor;
}

/** What every use case is given. */
export interface Context extends Visit {
  readonly project: Project;
}

export async function contextOf(project: Project, actor: Actor): Promise<Context> {
  return { project, actor, store: await storeOf(project.root) };
}
