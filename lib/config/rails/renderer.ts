import { delimiter } from "node:path";
import { z } from "zod";
import { usageError } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import { bundledRuby } from "@/lib/ruby/bundled";
import { guestPath } from "@/lib/ruby/guest-path";
import { channelFolder, type Launch, RubyProcess } from "@/lib/ruby/ruby-process";
import type { RailsFile } from "./rails-file";

const LIMIT_SECONDS = 60;

const fault = z.object({ message: z.string(), line: z.number().nullable(), needsApplication: z.boolean() });

const rendering = z.object({
  /** Null if the last fault was outside any expression, and so ended the rendering. */
  text: z.string().nullable(),
  faults: z.array(fault),
  /** The names of those that it read. */
  variables: z.array(z.string()),
  asksEnvironment: z.boolean(),
  /** It looked at nothing else, such as a file or the clock. */
  isPure: z.boolean(),
});

export type Fault = z.infer<typeof fault>;
export type Rendering = z.infer<typeof rendering>;
export type Render = (environment: string) => Promise<Rendering>;

const rubyFile = (name: string) => installedPath("lib", "config", "rails", name);

export function withBundledRenderer<Result>(
  file: RailsFile,
  work: (render: Render) => Promise<Result>,
): Promise<Result> {
  const root = guestPath(file.app);
  return withRenderer(
    bundledRuby(rubyFile("erb_libraries.rb"), rubyFile("render.rb")),
    { ...file, app: root },
    (render) =>
      work(async (environment) => {
        const result = await render(environment);
        return { ...result, text: result.text?.replaceAll(root, file.app) ?? null };
      }),
  );
}

/** The application is loaded but not initialised, so nothing in it connects to a database. */
export function renderInApplication(file: RailsFile, environment: string): Promise<Rendering> {
  const RUBYLIB = [channelFolder(), file.variables.RUBYLIB].filter(Boolean).join(delimiter);
  const launch = {
    file: "ruby",
    args: ["-r./config/application", rubyFile("render.rb")],
    cwd: file.app,
    env: { ...file.variables, RUBYLIB, RAILS_ENV: environment },
  };
  return withRenderer(launch, file, (render) => render(environment));
}

async function withRenderer<Result>(
  launch: Launch,
  { text, app: root, variables, shownAs }: RailsFile,
  work: (render: Render) => Promise<Result>,
): Promise<Result> {
  const ruby = new RubyProcess(launch);
  const render: Render = async (environment) => {
    const reply = await ruby.ask({ text, root, variables, environment }, { limitSeconds: LIMIT_SECONDS });
    if (reply.ending === "answered") return rendering.parse(reply.answer);
    const fate =
      reply.ending === "timed-out" ? `took over ${LIMIT_SECONDS} seconds` : `stopped: ${reply.output}`;
    throw usageError("config_invalid", `The Ruby that was to read ${shownAs} ${fate}`);
  };
  return work(render).finally(() => ruby.stop());
}
