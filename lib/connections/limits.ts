export const CONNECTIONS_PER_POOL = 6;
export const CONNECT_TIMEOUT_MS = 8_000;
export const IDLE_TIMEOUT_MS = 30_000;
export const LOCK_WAIT_SECONDS = 10;
