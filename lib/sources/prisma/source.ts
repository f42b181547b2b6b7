import type { ForEachDialect } from "@/lib/core/dialect-name";
import { comment } from "@/lib/dialects/comment";
import type { ToolKey } from "@/lib/dialects/dialect";
import { textIn } from "../history/row";
import { nextVersion } from "../next-version";
import { inTransactionIfPossible, statementsIn } from "../scripts/body";
import { generatedByTool, plainText, withCommits } from "../scripts/drafting";
import { scriptSource } from "../scripts/script-source";
import type { Draft } from "../source";
import { evidenceIn, read } from "./files";
import { history } from "./history";

const LOCK: ForEachDialect<ToolKey> = {
  postgres: { expressions: ["72707369"] },
  // One name for the whole server, so it waits as Prisma does.
  mysql: { expressions: ["'prisma_migrate'"], waitSeconds: 10 },
};

const PROVIDER: ForEachDialect<string> = { postgres: "postgresql", mysql: "mysql" };

export const prismaSource = scriptSource(
  {
    bodyOf: (file, _direction, { dialect }) =>
      inTransactionIfPossible(dialect, file, statementsIn(dialect, file)),
    whyNoDown: () => "has no down migration",
  },
  {
    format: "prisma",
    title: "Prisma",
    history,
    lacksDowns: true,
    lockOf: (_target, { name }) => LOCK[name],
    evidenceIn,
    read,
    draft,
    blank({ name }) {
      throw generatedByTool("Prisma", `npx prisma migrate dev --create-only --name ${name}`);
    },
  },
);

function draft({ dialect, earlier, name, remark, up }: Draft): Record<string, string> {
  const last = earlier.at(-1);
  const lastNumber = last && /^\d+/.exec(textIn(last.row, "migration_name"))?.[0];
  // Prisma sorts names as text, so counting on from its baseline 0_init would put 2_ after its own timestamps.
  const version = nextVersion(earlier, lastNumber === "0" ? undefined : lastNumber);
  const sql = [comment(`${remark} Make schema.prisma agree with it.`), ...withCommits(up).map(plainText)];
  return {
    [`${version}_${name}/migration.sql`]: `${sql.join("\n\n")}\n`,
    ...(!last && { "migration_lock.toml": `provider = "${PROVIDER[dialect.name]}"\n` }),
  };
}
