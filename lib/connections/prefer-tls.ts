import type { DriverPool } from "./session";

/** For the TLS mode that does without if the server has none. */
export function preferringTls(
  secure: DriverPool,
  plain: DriverPool,
  lacksTls: (error: unknown) => boolean,
): DriverPool {
  let hasTls = true;
  return {
    async acquire() {
      if (!hasTls) return plain.acquire();
      return secure.acquire().catch((error: unknown) => {
        if (!lacksTls(error)) throw error;
        hasTls = false;
        return plain.acquire();
      });
    },
    async close() {
      await Promise.all([secure.close(), plain.close()]);
    },
  };
}
