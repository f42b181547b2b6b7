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

/** Lets the body pile up in the stream. Next.js refuses a stream from which anything was read, even if it was put back. */
function gather(request: IncomingMessage, done: (fits: boolean) => void): void {
  request.on("readable", function look() {
    const fits = request.readableLength <= MOST_BYTES;
    // Asking for more than there is takes nothing, and makes the stream hold that much.
    if (fits && !request.complete) return void request.read(MOST_BYTES + 1);
    request.off("readable", look);
    // The stream takes a tick to notice that its reader has gone.
    setImmediate(done, fits);
  });
}
