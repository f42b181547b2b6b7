"use client";

import { Search } from "lucide-react";
import dynamic from "next/dynamic";
import { useEffect, useState } from "react";
import type { Hit } from "@/lib/server/search";
import { useTypedAhead } from "./use-typed-ahead";

const Palette = dynamic(() => import("./palette").then((module) => module.Palette), { loading: () => null });

/** Opens the command palette, as Ctrl-K and ⌘K do. */
export function PaletteButton({ pages }: { pages: readonly Hit[] }) {
  const [isOpen, setOpen] = useState(false);
  const [shortcut, setShortcut] = useState<string>();
  const takeTyped = useTypedAhead(isOpen);
  useEffect(() => {
    const toggle = (event: KeyboardEvent) => {
      const isShortcut = (event.ctrlKey || event.metaKey) && event.key === "k";
      if (!isShortcut) return;
      event.preventDefault();
      setOpen((wasOpen) => !wasOpen);
    };
    window.addEventListener("keydown", toggle);
    setShortcut(navigator.userAgent.includes("Mac") ? "⌘K" : "Ctrl K");
    return () => window.removeEventListener("keydown", toggle);
  }, []);
  return (
    <>
      <button
        type="button"
        aria-keyshortcuts="Control+K Meta+K"
        onClick={() => setOpen(true)}
        className="mr-1 flex h-8 shrink-0 cursor-pointer items-center gap-2 rounded-md border border-line bg-page px-2 text-muted hover:text-ink lg:w-40"
      >
        <Search aria-hidden className="size-4" />
        <span className="max-lg:sr-only">Jump to…</span>
        <kbd aria-hidden className="ml-auto font-sans text-xs max-lg:hidden">
          {shortcut}
        </kbd>
      </button>
      {isOpen && <Palette pages={pages} takeTyped={takeTyped} onClose={() => setOpen(false)} />}
    </>
  );
}
