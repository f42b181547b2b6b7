import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { ProblemBox } from "@/components/ui/problem-box";
import type { Context } from "@/lib/auth/context";
import { NOT_SIGNED_IN } from "@/lib/auth/identify";
import { type ErrorKind, type Outcome, outcomeOf, type Problem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { currentContext, tokenContext } from "./context";

type Work<Result> = (context: Context) => Promise<Result>;

const BY_CODE: Readonly<Record<string, number>> = { [NOT_SIGNED_IN]: 401, forbidden: 403, not_found: 404 };
const BY_KIND: Readonly<Record<ErrorKind, number>> = { usage: 400, refused: 409, failed: 500 };
const UNCACHED = { "cache-control": "no-store" };

function statusOf({ code, kind }: Problem): number {
  return BY_CODE[code] ?? BY_KIND[kind];
}

/** A server action, for someone who is signed in. */
export function act<Value>(work: Work<Value>): Promise<Outcome<Value>> {
  return outcomeOf(async () => work(await currentContext()));
}

/** Next.js hides a thrown error's message from the browser, so a problem is rendered instead. */
export async function screen(render: Work<ReactNode>): Promise<ReactNode> {
  const { value, problem } = await act(render);
  if (problem?.code === NOT_SIGNED_IN) redirect(paths.signIn());
  return problem ? <ProblemBox problem={problem} /> : value;
}

export function route(respond: Work<Response>): Promise<Response> {
  return openRoute(async () => respond(await currentContext()));
}

export function jsonRoute(read: Work<unknown>): Promise<Response> {
  return route(async (context) => Response.json({ value: await read(context) }, { headers: UNCACHED }));
}

export function apiRoute(answer: Work<unknown>): Promise<Response> {
  return openRoute(async () => Response.json(await answer(await tokenContext()), { headers: UNCACHED }));
}

/** With no check of who is asking. */
export async function openRoute(respond: () => Promise<Response>): Promise<Response> {
  const outcome = await outcomeOf(respond);
  if (!outcome.problem) return outcome.value;
  return Response.json(
    { problem: outcome.problem },
    { status: statusOf(outcome.problem), headers: UNCACHED },
  );
}

export function attachment(
  fileName: string,
  type: string,
  content: Uint8Array | ReadableStream<Uint8Array>,
): Response {
  const disposition = `attachment; filename="${fileName.replace(/[^\w.-]+/g, "-")}"`;
  return new Response(content instanceof Uint8Array ? Buffer.from(content) : content, {
    headers: { "content-type": type, "content-disposition": disposition, ...UNCACHED },
  });
}
