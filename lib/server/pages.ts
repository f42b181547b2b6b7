import { existsSync, readFileSync } from "node:fs";
import type { RequestListener } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import type Next from "next";
import { beforeExit } from "@/lib/core/background";
import { failure } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import { Secret } from "@/lib/core/secret";
import { sharedSecret } from "@/lib/store/shared-secret";
import { storeOf } from "@/lib/store/store";

/** Starts Next.js on the built dashboard, which brings its own copy of it. */
export async function startPages(root: string): Promise<RequestListener> {
  const dir = installedPath("dist", "dashboard");
  Object.assign(process.env, {
    NODE_ENV: "production",
    SIGNALBOX_PROJECT: root,
    // As in the server that Next.js writes for standalone output. Without it, it would load its compilers.
    __NEXT_PRIVATE_STANDALONE_CONFIG: builtConfig(dir),
    NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: (await actionKey(root)).reveal(),
  });
  const next: typeof Next = createRequire(join(dir, "server.js"))("next");
  const app = next({ dir, quiet: true });
  await app.prepare();
  const handle = app.getRequestHandler();
  return (request, response) => {
    const handled = handle(request, response);
    // An action may be changing a target, as a task does.
    if (request.method === "POST") void beforeExit(handled);
  };
}

function builtConfig(dir: string): string {
  const file = join(dir, ".next", "required-server-files.json");
  if (!existsSync(file))
    throw failure("not_built", "The dashboard has not been built.", "Run: npm run build");
  return JSON.stringify(JSON.parse(readFileSync(file, "utf8")).config);
}

/** The build holds no key, since every download would share it. */
async function actionKey(root: string): Promise<Secret> {
  const key = await sharedSecret(await storeOf(root), "server action key");
  return new Secret(Buffer.from(key, "base64url").toString("base64"));
}
