"use client";

import { MessageSquarePlus } from "lucide-react";
import type { Spot } from "@/lib/approvals/discussion";
import { TextBox } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import type { Discussion } from "./discussion";

/** With no spot, it comments on the whole plan. */
export function CommentButton({
  comment,
  spot,
}: {
  comment: NonNullable<Discussion["comment"]>;
  spot?: Spot;
}) {
  const title = spot ? `Comment on statement ${spot.statement + 1}` : "Comment on the plan";
  const icon = <MessageSquarePlus aria-hidden className="size-4" />;
  const beside = {
    children: icon,
    title,
    "aria-label": title,
    className: "cursor-pointer rounded-md p-1 text-muted hover:text-accent",
  };
  return (
    <FormDialog
      opener={spot ? beside : { children: `${title}…` }}
      title={title}
      submitLabel="Comment"
      action={({ text }) => comment(text("text"), spot)}
    >
      <TextBox label="Your comment" name="text" required />
    </FormDialog>
  );
}
