export const EXIT = { done: 0, failed: 1, usage: 2, found: 3, refused: 4 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];
