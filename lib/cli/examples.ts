import type { Command } from "commander";

/** By command, as they are typed after `signalbox`. */
export const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  serve: ["serve", "serve --host 0.0.0.0 --port 8080"],
  worker: ["worker --project /srv/migrations"],
  demo: ["demo --port 4000"],
  init: ["init --dry-run", "init"],
  config: ["config", "config --schema"],
  status: ["status", "status shop@production --check"],
  plan: ["plan shop@production", "plan shop@production --rollback --step 2"],
  export: ["export shop@production --out sql", "export shop@production --rollback --out sql"],
  apply: [
    "apply shop@development",
    "apply shop@staging --yes --accept drop-column --out sql",
    "apply shop@production --server https://signalbox.example.com --at 2030-01-31T02:00Z",
  ],
  rollback: ["rollback shop@development --step 2"],
  resolve: ["resolve shop@production", "resolve shop@production --resume"],
  mark: ["mark shop@production --to 20240301120000", "mark shop@staging --only 7 --as undone"],
  baseline: ["baseline shop@production"],
  copy: ["copy shop@staging archive@staging --tables customers,orders --encrypt customers.email"],
  diff: ["diff shop@production shop@staging", "diff shop@production db/structure.sql --format sql"],
  drift: ["drift shop@production --check", "drift shop@production --format sql"],
  lint: ["lint db/migrate/7_drop_note.sql --dialect postgres"],
  dump: ["dump shop@production --out db/structure.sql"],
  load: ["load shop@test --file db/structure.sql"],
  create: ["create shop@development"],
  setup: ["setup shop@test --yes"],
  reset: ["reset shop@development"],
  truncate: ["truncate shop@test --yes"],
  drop: ["drop shop@development"],
  seed: ["seed shop@development --yes"],
  version: ["version shop@production"],
  new: ["new shop add orders total"],
  audit: ["audit verify"],
  verify: ["audit verify --json"],
  "password-link": ["password-link admin@example.com"],
  signalbox: ["demo", "init", "status", "export shop@production --out sql", "help apply"],
};

/** To the help of this command and of all below it. */
export function addExamples(command: Command): void {
  const lines = (EXAMPLES[command.name()] ?? []).map((example) => `  signalbox ${example}`);
  command.addHelpText("after", ["", "Examples:", ...lines].join("\n"));
  for (const below of command.commands) addExamples(below);
}
