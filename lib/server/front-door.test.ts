import { once } from "node:events";
import { createServer, request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { listenOnLoopback } from "@/lib/core/listen";
import { frontDoor } from "./front-door";

const MOST_BYTES = 4 * 2 ** 20;

/** The door in front of a page that answers with the size of the body it got. It reads as Next.js does. */
async function openDoor() {
  const page = async (asked, response) => response.end(String((await new Response(asked).text()).length));
  const server = createServer(frontDoor(new URL("http://localhost"), page));
  const port = await listenOnLoopback(server);
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${port}`;
}

async function answerTo(sending) {
  const [response] = await once(sending, "response");
  return { status: response.statusCode, body: await text(response) };
}

test.each(["content-length", "transfer-encoding"])(
  "a body up to the limit arrives whole, by %s",
  async (header) => {
    const url = await openDoor();
    for (const size of [0, 10, MOST_BYTES]) {
      const headers = { [header]: header === "content-length" ? size : "chunked" };
      const sending = request(`${url}/api/v1/plans`, { method: "POST", headers }).end("x".repeat(size));
      expect(await answerTo(sending)).toEqual({ status: 200, body: String(size) });
    }
  },
);

test("a larger body is refused before it has all been sent", async () => {
  const url = await openDoor();
  const declared = request(`${url}/api/v1/plans`, {
    method: "POST",
    headers: { "content-length": MOST_BYTES + 1 },
  });
  declared.on("error", () => {}).flushHeaders();
  const { status, body } = await answerTo(declared);
  expect([status, JSON.parse(body).problem.code]).toEqual([413, "request_too_large"]);

  const endless = request(`${url}/sign-in`, { method: "POST", headers: { origin: url } });
  endless.on("error", () => {}).write("x".repeat(MOST_BYTES + 1));
  expect(await answerTo(endless)).toEqual({ status: 413, body: expect.stringContaining("at most 4 MB") });
});

test("too many requests stop their sender for the rest of the minute, and nobody else", async () => {
  vi.stubEnv("SIGNALBOX_REQUESTS_PER_MINUTE", "2");
  const url = await openDoor();
  const ask = (token) => fetch(`${url}/api/v1/status`, { headers: { authorization: `Bearer ${token}` } });
  const statuses = [];
  for (let count = 0; count < 25; count++) statuses.push((await ask("busy")).status);
  expect(statuses).toEqual([200, 200, ...Array(23).fill(429)]);
  expect((await ask("quiet")).status).toBe(200);

  const refused = await ask("busy");
  expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
  expect((await refused.json()).problem.message).toContain("at most 2 requests a minute");

  vi.spyOn(performance, "now").mockReturnValue(performance.now() + 60_000);
  expect((await ask("busy")).status).toBe(200);
});

test("made-up sessions do not get an address past its own limit", async () => {
  vi.stubEnv("SIGNALBOX_REQUESTS_PER_MINUTE", "1");
  const url = await openDoor();
  const ask = (name) => fetch(url, { headers: { cookie: `signalbox.session_token=${name}` } });
  for (let count = 0; count < 10; count++) expect((await ask(count)).status).toBe(200);
  expect(await (await ask("another")).text()).toContain("One address may send at most 10");
});
