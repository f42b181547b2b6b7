import { z } from "zod";
import { rowId } from "./input";

const text = z.string().optional().catch(undefined);
const day = z.iso.date().optional().catch(undefined);

export const eventFilter = z.object({
  text,
  target: text,
  action: text,
  since: day,
  until: day,
  before: rowId.optional().catch(undefined),
});
