import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import next from "next";
import type { Project } from "@/lib/config/project";
import { backgroundWork } from "@/lib/core/background";
import { codeOf, failure, messageOf, usageError } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import { DEFAULT_PORT } from "@/lib/core/links";
import { releaseAll } from "@/lib/core/release";
import { watchDrift } from "@/lib/drift/schedule";
import { storeOf } from "@/lib/store/store";
import { print, tell } from "./output";

export interface Listening {
  readonly port?: number;
  readonly host: string;
}

const SAME_SIGNAL_MS = 1000;
const LOOPBACK = /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i;

/** Serves until the process is told to stop. */
export async function serveDashboard(listening: Listening, prepare: () => Promise<Project>): Promise<never> {
  let handle: RequestListener = (_request, response) => {
    response.writeHead(503, { "content-type": "text/plain", refresh: "2" }).end("Signalbox is starting.\n");
  };
  // First, so that a port that is taken is reported before anything slow has been started.
  const server = await listen(listening, (request, response) => {
    // A page elsewhere could point its own name at this machine, and would then be of the same origin.
    if (LOOPBACK.test((request.headers.host ?? "").replace(/:\d+$/, ""))) return handle(request, response);
    response.writeHead(403, { "content-type": "text/plain" }).end("Signalbox answers only to localhost.\n");
  });

  const project = await prepare().catch((error: unknown) => abort(server, error));
  handle = await startPages(project).catch((error: unknown) => abort(server, error));
  const host = listening.host === "127.0.0.1" ? "localhost" : listening.host.replace("::1", "[::1]");
  print(`Signalbox is ready at http://${host}:${(server.address() as AddressInfo).port} for ${project.root}`);

  const serving = new AbortController();
  void watchDrift(project.root, serving.signal);
  await toldToStop();
  serving.abort();
  return stop(server);
}

async function listen({ host, port = DEFAULT_PORT }: Listening, listener: RequestListener): Promise<Server> {
  if (!LOOPBACK.test(host)) {
    throw usageError(
      "not_loopback",
      `The dashboard has no accounts, so anyone who could reach it on ${host} could change your databases.`,
      "Keep it on 127.0.0.1, and reach it from elsewhere through an SSH tunnel.",
    );
  }
  const server = createServer(listener).listen(port, host);
  await once(server, "listening").catch((error: unknown) => {
    const cause = codeOf(error) === "EADDRINUSE" ? "another program is using it" : messageOf(error);
    throw failure(
      "port_unavailable",
      `Port ${port} cannot be used: ${cause}.`,
      "Choose another with --port or PORT.",
    );
  });
  return server;
}

async function startPages(project: Project): Promise<RequestListener> {
  if (!existsSync(installedPath(".next", "BUILD_ID"))) {
    throw failure("not_built", "The dashboard has not been built.", "Run: npm run build");
  }
  process.env.SIGNALBOX_PROJECT = project.root;
  const app = next({ dir: installedPath(), quiet: true });
  await Promise.all([storeOf(project.root), app.prepare()]);
  const handle = app.getRequestHandler();
  return (request, response) => void handle(request, response);
}

/** npm passes on the Ctrl-C that this process also gets itself, so only a later signal ends it at once. */
function toldToStop(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = () => {
      resolve();
      setTimeout(() => process.off("SIGINT", onSignal).off("SIGTERM", onSignal), SAME_SIGNAL_MS);
    };
    process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  });
}

function abort(server: Server, error: unknown): never {
  server.close().closeAllConnections();
  throw error;
}

async function stop(server: Server): Promise<never> {
  server.close().closeAllConnections();
  const unfinished = backgroundWork();
  if (unfinished.length > 0)
    tell("Waiting for a run, a rehearsal or a check to end. Interrupt again to stop at once.");
  await Promise.all(unfinished);
  await releaseAll();
  // Next.js keeps timers of its own, which would hold the process open.
  process.exit(0);
}
