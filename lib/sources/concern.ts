/** Something in a target's history or files that needs a person, and that its tool may not speak of. */
export interface Concern {
  readonly kind: "failed" | "edited" | "missing" | "out-of-order" | "cannot-run" | "unlisted" | "at-odds";
  /** Of the migration that it is about. */
  readonly version?: string;
  /** One or two sentences. */
  readonly text: string;
  readonly wayOut: string;
  /** No plan of migrations can be made while it lasts. */
  readonly stopsPlans?: boolean;
}
