export const CONNECT_TIMEOUT_MS = 8_000;
export const LOCK_WAIT_SECONDS = 10;

/** For a connection, while all that the caps allow are in use. */
export const QUEUE_TIMEOUT_MS = 30_000;
