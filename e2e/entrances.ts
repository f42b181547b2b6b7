import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

/** Every server action in the build, by `file#export`, with a page that takes it. */
export function findActions() {
  const manifest = JSON.parse(
    readFileSync(join(root, ".next/server/server-reference-manifest.json"), "utf8"),
  );
  const entries = Object.entries(manifest.node).map(([id, { filename, exportedName, workers }]) => {
    const page = Object.keys(workers).find((worker) => !worker.includes("/_"));
    return [
      `${filename.replace(/^app\/(actions\/)?|\.tsx?$/g, "")}#${exportedName}`,
      { id, path: pathOf(page) },
    ];
  });
  return Object.fromEntries(entries);
}

/** Every page and every method of every route handler, as `GET /plans/[id]`. */
export function findRoutes() {
  const files = readdirSync(join(root, "app"), { recursive: true }).map((file) => `app/${file}`);
  return files.flatMap((file) => {
    if (/\/page\.\w+$/.test(file)) return [`GET ${pathOf(file)}`];
    if (!/\/route\.\w+$/.test(file)) return [];
    const methods = readFileSync(join(root, file), "utf8").match(
      /\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g,
    );
    return [...new Set(methods)].map((method) => `${method} ${pathOf(file)}`);
  });
}

function pathOf(file) {
  return file.replace(/^app|\/\(\w+\)|\/(page|route)(\.\w+)?$/g, "") || "/";
}

export function fillIn(path) {
  return path.replace("[id]", "1").replace("[name]", "shop@production").replace("[secret]", "unknown");
}

/** Calls a server action as the browser would, whatever buttons the page shows. Gives the answer's text. */
export async function callAction(page, url, name, args, headers = {}) {
  const { id, path } = findActions()[name];
  const response = await page.request.post(url + fillIn(path), {
    headers: { "next-action": id, origin: url, "content-type": "text/plain", ...headers },
    data: JSON.stringify(args),
  });
  return response.text();
}

/** Calls a server action that must succeed, and gives the text that it returns, if any. */
export async function perform(page, url, name, ...args) {
  const text = await callAction(page, url, name, args);
  const [, value] = /^\w+:\{.*?"value":"([^"]*)"/m.exec(text.replace(/^0:.*/m, "")) ?? [];
  if (value === undefined) throw new Error(`${name} failed: ${text}`);
  return value;
}
