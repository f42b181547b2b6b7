"use client";

import { Command } from "cmdk";
import { Search, X } from "lucide-react";
import { useRouter } from "next/navigation";
import { Dialog } from "radix-ui";
import { type KeyboardEvent, useEffect, useState } from "react";
import { toProblem } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { Hit } from "@/lib/server/search";
import { ProblemBox } from "../ui/problem-box";
import { useReturnFocus } from "../ui/use-return-focus";
import { type Group, groupsOf } from "./hit-groups";
import { type Finding, useFound } from "./use-found";

const TITLE = "Jump to a target, table or plan";

interface PaletteProps {
  readonly pages: readonly Hit[];
  /** What was typed before it could be shown. */
  takeTyped(): string;
  onClose(): void;
}

export function Palette(props: PaletteProps) {
  const returnFocus = useReturnFocus();
  return (
    <Dialog.Root open onOpenChange={props.onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-10 bg-black/50 p-4 sm:pt-[12vh]">
          <Dialog.Content
            aria-describedby={undefined}
            onCloseAutoFocus={returnFocus}
            className="panel mx-auto max-w-xl overflow-hidden shadow-xl"
          >
            <Dialog.Title className="sr-only">{TITLE}</Dialog.Title>
            <Finder {...props} />
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

function Finder({ pages, takeTyped, onClose }: PaletteProps) {
  const router = useRouter();
  const [text, setText] = useState("");
  const [pointedAt, pointAt] = useState("");
  const [isEntered, setEntered] = useState(false);
  const finding = useFound(text);
  const groups = groupsOf(text, pages, finding.found);
  const hits = groups.flatMap((group) => group.hits);
  const chosen = hits.find(({ href }) => href === pointedAt) ?? hits[0];
  const go = (href: string) => {
    onClose();
    router.push(href);
  };

  // Enter may come before the answer does, and must then not take a hit of the earlier text.
  useEffect(() => {
    if (isEntered && finding.isCurrent && chosen) go(chosen.href);
  });
  const enter = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || event.nativeEvent.isComposing) return;
    event.preventDefault();
    setEntered(true);
  };
  const type = (typed: string) => {
    setText(typed);
    setEntered(false);
  };

  return (
    <Command
      label={TITLE}
      shouldFilter={false}
      vimBindings={false}
      loop
      value={chosen?.href ?? ""}
      onValueChange={(href) => pointAt(finding.isCurrent ? href : "")}
    >
      <div className="flex items-center gap-2 border-line border-b pr-2 pl-4">
        <Search aria-hidden className="size-4 shrink-0 text-muted" />
        <Command.Input
          value={text}
          onValueChange={type}
          onKeyDown={enter}
          onFocus={() => setText(text + takeTyped())}
          placeholder={TITLE}
          className="h-12 min-w-0 flex-1 text-base outline-none placeholder:text-muted"
        />
        <Dialog.Close
          aria-label="Close"
          // The list would take this key for itself.
          onKeyDown={(event) => event.key === "Enter" && event.stopPropagation()}
          className="cursor-pointer rounded-md p-2 text-muted hover:text-ink"
        >
          <X aria-hidden className="size-4" />
        </Dialog.Close>
      </div>
      <Command.List label="Places" className="max-h-[min(26rem,60vh)] scroll-py-8 overflow-y-auto">
        {groups.map((group) => (
          <HitGroup key={group.heading} {...group} go={go} />
        ))}
      </Command.List>
      <Remarks finding={finding} isEmpty={hits.length === 0} />
    </Command>
  );
}

function HitGroup({ heading, hits, go }: Group & { go(href: string): void }) {
  return (
    <Command.Group
      heading={<span className="block px-2.5 py-1 text-muted text-xs">{heading}</span>}
      className="p-1.5"
    >
      {hits.map(({ href, label, detail }) => (
        <Command.Item
          key={href}
          value={href}
          onSelect={() => go(href)}
          className="wrap-anywhere flex cursor-pointer flex-wrap items-baseline justify-between gap-x-4 rounded-md px-2.5 py-1.5 -outline-offset-1 outline-accent aria-selected:bg-accent-soft aria-selected:outline"
        >
          {label} <span className="text-muted text-xs">{detail}</span>
        </Command.Item>
      ))}
    </Command.Group>
  );
}

function Remarks({ finding: { found, error, isCurrent }, isEmpty }: { finding: Finding; isEmpty: boolean }) {
  if (error) {
    return (
      <div className="p-2">
        <ProblemBox problem={toProblem(error)} />
      </div>
    );
  }
  const { hasMore, awaited = [], unreadable = [] } = found ?? {};
  const remarks = [
    isEmpty && (isCurrent ? "Nothing matches." : "Searching…"),
    hasMore && "There are more. Add a word, such as an environment.",
    awaited.length > 0 && `Still reading the tables of ${listOf(awaited, 2)}…`,
    unreadable.length > 0 && `The tables of ${listOf(unreadable, 2)} could not be read.`,
  ].filter(Boolean);
  return (
    <p role="status" className="wrap-anywhere border-line border-t bg-subtle px-4 py-2 text-muted text-xs">
      {remarks.join(" ") || "Choose with the arrow keys, and open with Enter."}
    </p>
  );
}
