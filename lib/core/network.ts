/** The address that a request came from, as the server has established it. */
export const CLIENT_HEADER = "x-signalbox-client";

export function isLoopback(host: string): boolean {
  return /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}
