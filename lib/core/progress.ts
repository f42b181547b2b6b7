export interface Progress {
  /** What is happening, such as `Copying the schema`. */
  readonly stage: string;
  readonly detail?: string;
  readonly done?: number;
  readonly total?: number;
}

export type ReportProgress = (progress: Progress) => void;
