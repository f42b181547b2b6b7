import { statSync } from "node:fs";
import { loadProject } from "@/lib/config/load-project";
import { emptyProject, hasConfig, type Project, type Target } from "@/lib/config/project";

/** The project, able to read the histories that the store keeps. The store is opened only when one is read. */
export async function openProject(folder: string): Promise<Project> {
  const project = await loadProject(folder);
  const readKeptHistory = async (target: string) =>
    (await import("./kept-history")).readKeptHistory(project.root, target);
  const equipped = <Each extends Target>(target: Each) =>
    target.isHistoryKept ? { ...target, readKeptHistory } : target;
  return { ...project, targets: project.targets.map(equipped), fleets: project.fleets.map(equipped) };
}

/** For the dashboard, which offers to write the configuration where there is none. */
export async function openProjectOrEmpty(folder: string): Promise<Project> {
  const isBare = !hasConfig(folder) && statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  return isBare ? emptyProject(folder) : openProject(folder);
}
