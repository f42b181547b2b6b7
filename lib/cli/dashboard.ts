import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { oidcSettings } from "@/lib/accounts/oidc-settings";
import type { Project } from "@/lib/config/project";
import { codeOf, failure, messageOf, usageError } from "@/lib/core/errors";
import { DEFAULT_PORT, dashboardUrl } from "@/lib/core/links";
import { log } from "@/lib/core/log";
import { isLoopback } from "@/lib/core/network";
import { startChores } from "@/lib/server/chores";
import { frontDoor } from "@/lib/server/front-door";
import { startPages } from "@/lib/server/pages";
import { requestsPerMinute } from "@/lib/server/rate-limit";
import { print } from "./output";
import { finishAndExit, toldToStop } from "./stopping";

export interface Listening {
  readonly port?: number;
  readonly host: string;
}

/** A project that is ready to be served, and what to tell whoever started it. */
export interface Prepared {
  readonly project: Project;
  readonly welcome?: string;
}

/** Serves until the process is told to stop. */
export async function serveDashboard(listening: Listening, prepare: () => Promise<Prepared>): Promise<never> {
  requireUsableUrl(listening);
  oidcSettings();
  requestsPerMinute();
  let handle = unavailable("Signalbox is starting.");
  // First, so that a port that is taken is reported before anything slow has been started.
  const server = await listen(listening, (request, response) => handle(request, response));
  const host = listening.host === "127.0.0.1" ? "localhost" : listening.host.replace("::1", "[::1]");
  const { port } = server.address() as AddressInfo;
  process.env.SIGNALBOX_URL ||= `http://${host}:${port}`;

  const giveUp = (error: unknown) => abort(server, error);
  const { project, welcome } = await prepare().catch(giveUp);
  const pages = await startPages(project.root).catch(giveUp);
  // Before the first job can be taken.
  const stopping = toldToStop();
  const stopChores = await startChores(project.root).catch(giveUp);
  handle = frontDoor(new URL(dashboardUrl()), pages);
  if (welcome) print(welcome);
  print(`Signalbox is ready at ${dashboardUrl()} for ${project.root}`);
  log.info("server.ready", { url: dashboardUrl(), port, project: project.root });

  await stopping;
  server.close();
  handle = unavailable("Signalbox is stopping.");
  await stopChores().catch(() => {});
  return finishAndExit();
}

function unavailable(message: string): RequestListener {
  return (_request, response) => {
    response.writeHead(503, { "content-type": "text/plain", refresh: "2" }).end(`${message}\n`);
  };
}

function requireUsableUrl({ host }: Listening): void {
  const url = process.env.SIGNALBOX_URL;
  const example = "such as https://signalbox.example.com";
  if (!url && !isLoopback(host)) {
    throw usageError(
      "not_loopback",
      `On ${host}, the dashboard must know the address that people reach it at.`,
      `Set SIGNALBOX_URL to it, ${example}.`,
    );
  }
  if (url && !(/^https?:\/\/[^/?#@]+\/?$/.test(url) && URL.canParse(url))) {
    throw usageError(
      "config_invalid",
      "SIGNALBOX_URL is not usable.",
      `Write an address with no path, ${example}.`,
    );
  }
}

async function listen({ host, port = DEFAULT_PORT }: Listening, listener: RequestListener): Promise<Server> {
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

function abort(server: Server, error: unknown): never {
  server.close().closeAllConnections();
  throw error;
}
