import { cache } from "react";
import { loadProject } from "@/lib/config/load-project";
import type { Project } from "@/lib/config/project";
import { type Context, contextOf } from "@/lib/store/context";

/** Read for each request, so that an edit to signalbox.yml needs no restart. */
export const currentProject = cache((): Project => loadProject(process.env.SIGNALBOX_PROJECT ?? "."));

export function currentContext(): Promise<Context> {
  return contextOf(currentProject());
}
