import { z } from "zod";
import { messageOf, usageError } from "@/lib/core/errors";
import { readTextFile } from "@/lib/core/text-file";
import type { FoundFile } from "../folder";

export const JOURNAL = "meta/_journal.json";

const journalShape = z.looseObject({
  dialect: z.string().optional(),
  entries: z.array(z.looseObject({ when: z.int().nonnegative(), tag: z.string().min(1) })),
});

export type Journal = z.infer<typeof journalShape>;

export function journalIn(files: readonly FoundFile[]): FoundFile | undefined {
  return files.find(({ inside }) => inside === JOURNAL);
}

export function readJournal({ path, shownAs }: Pick<FoundFile, "path" | "shownAs">): Journal {
  const parsed = journalShape.safeParse(parseJson(readTextFile(path, shownAs), shownAs));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw brokenJournal(shownAs, `at ${issue?.path.join(".") || "its top"}: ${issue?.message}`);
}

function parseJson(text: string, shownAs: string): unknown {
  if (/^<{7} /m.test(text)) throw brokenJournal(shownAs, "it holds the marks of a merge conflict");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw brokenJournal(shownAs, messageOf(error));
  }
}

export function brokenJournal(shownAs: string, fault: string): Error {
  return usageError(
    "broken_journal",
    `${shownAs} is not a sound journal of Drizzle: ${fault}.`,
    'It must be JSON whose "entries" each have a "when" in milliseconds, and a "tag" that names a .sql file. Mend it, or restore it from version control.',
  );
}
