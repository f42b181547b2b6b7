import type { ReactNode } from "react";
import { ProblemBox } from "@/components/ui/problem-box";
import { type ErrorKind, outcomeOf, type Problem } from "@/lib/core/errors";

const STATUSES: Readonly<Record<ErrorKind, number>> = { usage: 400, refused: 409, failed: 500 };

function statusOf({ code, kind }: Problem): number {
  return code === "not_found" ? 404 : STATUSES[kind];
}

/** Next.js hides a thrown error's message from the browser, so a problem is rendered instead. */
export async function screen(render: () => Promise<ReactNode>): Promise<ReactNode> {
  const { value, problem } = await outcomeOf(render);
  return problem ? <ProblemBox problem={problem} /> : value;
}

export async function route(respond: () => Promise<Response>): Promise<Response> {
  const outcome = await outcomeOf(respond);
  if (!outcome.problem) return outcome.value;
  return Response.json({ problem: outcome.problem }, { status: statusOf(outcome.problem) });
}

export function jsonRoute(read: () => Promise<unknown>): Promise<Response> {
  return route(async () =>
    Response.json({ value: await read() }, { headers: { "cache-control": "no-store" } }),
  );
}

export function attachment(fileName: string, type: string, content: Uint8Array | string): Response {
  const disposition = `attachment; filename="${fileName.replace(/[^\w.-]+/g, "-")}"`;
  return new Response(Buffer.from(content), {
    headers: { "content-type": type, "content-disposition": disposition },
  });
}
