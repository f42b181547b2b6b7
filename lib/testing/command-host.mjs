// Runs the built command again and again in one process. Starting Node takes longer than most commands do.
const [, , command] = process.argv;
let count = 0;

process.on("disconnect", () => process.exit());
process.on("message", async ({ args, cwd, env }) => {
  const output = { out: "", err: "" };
  const collect = (name) => (text) => {
    output[name] += text;
    return true;
  };
  process.stdout.removeAllListeners("error").write = collect("out");
  process.stderr.write = collect("err");
  // A secret from an earlier command would be masked in this one, and hide a leak.
  globalThis[Symbol.for("signalbox.secrets")]?.clear();
  process.chdir(cwd);
  process.env = env;
  process.argv = [process.execPath, command, ...args];
  process.exitCode = undefined;
  // Under a new name, the entry is run again and its chunks are not.
  await import(`${command}?${count++}`);
  process.send({ ...output, code: process.exitCode ?? 0 });
});
