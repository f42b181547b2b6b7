import { WriteStream } from "node:tty";
import { expect, test, vi } from "vitest";
import { run, SIGNALBOX } from "@/lib/testing/programs";
import { version } from "../../package.json";
import { colouredFor } from "./colour";
import { EXAMPLES } from "./examples";
import { buildProgram } from "./program";

const withBelow = (command) => [command, ...command.commands.flatMap(withBelow)];

test("the help of every command has examples", () => {
  for (const command of withBelow(buildProgram())) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(/Examples:\n {2}signalbox \w/);
  }
});

test("every example is a command line that is taken", async () => {
  for (const example of Object.values(EXAMPLES)
    .flat()
    .filter((line) => !line.startsWith("help"))) {
    const program = buildProgram();
    const action = vi.fn();
    for (const command of withBelow(program).filter(({ commands }) => commands.length === 0))
      command.action(action);
    await program.parseAsync(example.split(" "), { from: "user" });
    expect(action).toHaveBeenCalledOnce();
  }
});

test("colour goes only to a terminal that wants it", () => {
  const stream = (isTTY, env) => ({ isTTY, hasColors: () => WriteStream.prototype.hasColors(16, env) });
  const text = "+ table notes";
  expect(colouredFor(stream(true, { TERM: "xterm" }), text)).toBe(`\u001b[32m${text}\u001b[39m`);
  expect(colouredFor(stream(true, { TERM: "xterm", NO_COLOR: "1" }), text)).toBe(text);
  expect(colouredFor(stream(false, { TERM: "xterm" }), text)).toBe(text);
});

test("--version prints the release, and is refused after a command, where it could be meant as --to", async () => {
  const signalbox = (...args) => run(process.execPath, [SIGNALBOX, ...args]);
  expect(await signalbox("--version")).toMatchObject({ code: 0, out: `${version}\n` });
  expect(await signalbox("apply", "shop@production", "--version", "5")).toMatchObject({
    code: 2,
    err: expect.stringContaining("unknown option '--version'"),
  });
});
