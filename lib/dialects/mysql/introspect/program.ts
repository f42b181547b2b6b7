import type { Program } from "../ddl/objects";
import { programSql } from "../ddl/program";
import { quoteName, quoteText } from "../quote";
import type { Catalog } from "./catalog";
import { withoutComments, withoutLastComment } from "./comments";
import { withoutOwnName } from "./own-name";
import type { Shown } from "./show-create";
import { NAME } from "./syntax";

const WORD = `(?:${NAME}|"[^"]*"|'[^']*'|[^\\s@]+)`;
const HEAD = new RegExp(`^CREATE (?:(ALGORITHM=\\w+) )?(?:DEFINER=(${WORD}(?:@${WORD})?) )?`);

/** The modes that change how a program's text is read. The others vary with the client that created it. */
const SYNTAX_MODES = [
  "ANSI_QUOTES",
  "HIGH_NOT_PRECEDENCE",
  "NO_BACKSLASH_ESCAPES",
  "ORACLE",
  "PIPES_AS_CONCAT",
];

/** `comparable` turns the text into what is compared, where some of it is noise. */
export function toProgram(
  kind: Program["kind"],
  [name, { sql, sqlMode, timeZone, collation }]: readonly [string, Shown],
  catalog: Catalog,
  comparable = (text: string) => text,
): Program {
  const [head = "", algorithm, definer] = HEAD.exec(sql) ?? [];
  const text = withoutLastComment(withoutOwnName(sql.slice(head.length), catalog).trim());
  // MySQL 8 rejects this mode, which never had any bearing on a program.
  const modes = sqlMode?.split(",").filter((mode) => mode !== "NO_AUTO_CREATE_USER");
  const syntax = modes?.filter((mode) => SYNTAX_MODES.includes(mode)) ?? [];
  const described = programSql(
    { algorithm, text: withoutComments(comparable(text)) },
    catalog.omissions.owners ? undefined : definer,
  );
  return {
    form: "program",
    id: `${kind}:${quoteName(name)}`,
    kind,
    name,
    bareName: name,
    definition: syntax.length > 0 ? `-- sql_mode: ${syntax.join()}\n${described}` : described,
    dependsOn: [],
    algorithm,
    definer,
    text,
    settings: {
      ...(modes && { sql_mode: quoteText(modes.join()) }),
      ...(timeZone && { time_zone: quoteText(timeZone) }),
      // It decides how the view's literals compare.
      ...(kind === "view" && collation && { collation_connection: quoteText(collation) }),
    },
  };
}
