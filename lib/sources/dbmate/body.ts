import type { Dialect } from "@/lib/dialects/dialect";
import type { Direction, MigrationFile } from "../migration";
import { type Body, inTransaction, plain, statementsIn, withoutTransaction } from "../scripts/body";
import { badMarker, firstCodeIn, type Section, sectionsOf } from "../scripts/sections";

export const MARKER = /^--[ \t]*migrate:((?:up|down)(?:[ \t].*)?)$/m;

const EXPECTED = "dbmate expects `-- migrate:up`, then `-- migrate:down`, each on a line of its own.";

/** A file may hold several pairs. dbmate runs each part in a transaction of its own, from the first, both ways. */
export function readBody(dialect: Dialect, file: MigrationFile, direction: Direction): Body {
  const bodies = partsOf(file)
    .filter(({ marker }) => marker.startsWith(direction))
    .map((part) => {
      const statements = statementsIn(dialect, file, [part]);
      const optsOut = /\stransaction:false(?:\s|$)/.test(part.marker);
      return optsOut ? withoutTransaction(dialect, file, statements) : inTransaction(dialect, statements);
    });
  const [only, another] = bodies;
  if (only && !another) return only;
  const statements = bodies.flatMap((body) =>
    body.wantsTransaction ? [plain("BEGIN"), ...body.statements, plain("COMMIT")] : body.statements,
  );
  return { statements, wantsTransaction: false };
}

function partsOf(file: MigrationFile): Section[] {
  const [preamble, ...parts] = sectionsOf(file.text, new RegExp(MARKER, "gm"));
  if (parts.length === 0) throw badMarker(file, undefined, "there is no `-- migrate:up`.", EXPECTED);
  const stray = preamble && firstCodeIn(preamble);
  if (stray) throw badMarker(file, stray, "this comes before `-- migrate:up`.", EXPECTED);
  const misplaced = parts.find(({ marker }, index) => !marker.startsWith(index % 2 === 0 ? "up" : "down"));
  if (misplaced) throw badMarker(file, misplaced.firstLine, "this marker is out of turn.", EXPECTED);
  if (parts.length % 2 === 1)
    throw badMarker(file, parts.at(-1)?.firstLine, "no `-- migrate:down` follows this.", EXPECTED);
  return parts;
}
