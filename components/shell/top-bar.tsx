"use client";

import Image from "next/image";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { paths } from "@/lib/core/links";
import { PaletteButton } from "../palette/palette-button";

interface TopBarProps {
  /** None before signing in. */
  readonly viewer?: { readonly name: string; readonly isAdmin: boolean };
  leave(): Promise<unknown>;
}

const PLACES = [
  { href: "/", label: "Overview" },
  { href: "/inbox", label: "Inbox" },
  { href: "/compare", label: "Compare" },
  { href: "/copy", label: "Copy" },
  { href: "/activity", label: "Activity" },
  { href: "/people", label: "People", isForAdmins: true },
  { href: "/connections", label: "Connections", isForAdmins: true },
];

const ITEM =
  "rounded-md px-2 py-1.5 text-muted hover:text-ink aria-[current]:bg-line/50 aria-[current]:text-ink sm:px-2.5";

export function TopBar({ viewer, leave }: TopBarProps) {
  const places = viewer ? PLACES.filter(({ isForAdmins }) => viewer.isAdmin || !isForAdmins) : [];
  const pathname = usePathname();
  return (
    <header className="border-line border-b bg-subtle">
      <a href="#content" className="sr-only focus:not-sr-only focus:absolute focus:bg-page focus:p-3">
        Skip to the content
      </a>
      <div className="mx-auto flex min-h-12 max-w-[88rem] flex-wrap items-center gap-x-2 px-4 sm:gap-x-5 py-1 sm:px-6">
        <Link href="/" prefetch={false} className="flex items-center gap-1.5 font-semibold text-base">
          <Image src="/icon.svg" alt="" width={22} height={22} unoptimized />
          Signalbox
        </Link>
        <nav
          aria-label="Main"
          className="flex flex-wrap max-md:order-last max-md:-mx-2 max-md:w-full sm:gap-1"
        >
          {places.map(({ href, label }) => (
            <Link
              key={href}
              href={href}
              prefetch={false}
              aria-current={pathname === href ? "page" : undefined}
              className={ITEM}
            >
              {label}
            </Link>
          ))}
        </nav>
        {viewer && (
          <div className="ml-auto flex items-center">
            <PaletteButton pages={places} />
            <Link
              href="/account"
              prefetch={false}
              title={viewer.name}
              className={`${ITEM} max-w-20 truncate sm:max-w-56`}
            >
              <span className="sr-only">Account: </span>
              {viewer.name.replace(/ <.*/, "")}
            </Link>
            <button
              type="button"
              onClick={() => leave().finally(() => location.assign(paths.signIn()))}
              className={`${ITEM} cursor-pointer`}
            >
              Sign out
            </button>
          </div>
        )}
      </div>
    </header>
  );
}
