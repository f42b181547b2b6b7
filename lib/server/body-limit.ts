import type { IncomingMessage, ServerResponse } from "node:http";
import { type Excess, turnAway } from "./turn-away";

const MOST_MEGABYTES = 4;
const MOST_BYTES = MOST_MEGABYTES * 2 ** 20;

const TOO_LARGE: Excess = {
  status: 413,
  problem: {
    code: "request_too_large",
    kind: "refused",
    message: `A request's body may hold at most ${MOST_MEGABYTES} MB. Nothing was done.`,
    nextStep: "Send less at a time.",
  },
};

/** Goes on once the whole body is here and can be read from its start. So no use case ever sees a part of one. */
export function withinBodyLimit(request: IncomingMessage, response: ServerResponse, goOn: () => void): void {
  const declared = Number(request.headers["content-length"] ?? 0);
  if (declared > MOST_BYTES) turnAway(request, response, TOO_LARGE);
  else if (declared === 0 && !request.headers["transfer-encoding"]) goOn();
  else gather(request, (fits) => (fits ? goOn() : turnAway(request, response, TOO_LARGE)));
}

function gather(request: IncomingMessage, done: (fits: boolean) => void): void {
  const chunks: Buffer[] = [];
  let size = 0;
  request.on("readable", function take() {
    while (request.readableLength > 0) {
      const chunk: Buffer = request.read();
      chunks.push(chunk);
      size += chunk.length;
    }
    const fits = size <= MOST_BYTES;
    if (fits && !request.complete) return;
    request.off("readable", take);
    // In the same tick as the last read, or the stream would end.
    if (fits && size > 0) request.unshift(Buffer.concat(chunks));
    // The stream takes a tick to notice that its reader has gone.
    setImmediate(done, fits);
  });
}
