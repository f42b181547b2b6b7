import type { Outcome } from "@/lib/core/errors";
import type { Choice, Marking } from "@/lib/runs/resolve-run";

export interface RunActions {
  cancel(): Promise<Outcome<void>>;
  /** Gives the path of the new run. */
  resume(choice: Choice): Promise<Outcome<string>>;
  mark(marking: Marking): Promise<Outcome<void>>;
}
