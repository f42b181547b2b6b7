import type { Project } from "@/lib/config/project";
import { type Store, storeOf } from "./store";

/** What every use case that keeps something is given. */
export interface Context {
  readonly project: Project;
  readonly store: Store;
}

export async function contextOf(project: Project): Promise<Context> {
  return { project, store: await storeOf(project.root) };
}

export function insertedRow<Row>([row]: readonly Row[]): Row {
  if (!row) throw new Error("The store returned no row for an insert.");
  return row;
}
