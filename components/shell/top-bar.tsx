"use client";

import Image from "next/image";
import Link from "next/link";
import { usePathname } from "next/navigation";

const PLACES = [
  { href: "/", label: "Overview" },
  { href: "/compare", label: "Compare" },
];

export function TopBar() {
  const pathname = usePathname();
  return (
    <header className="border-line border-b bg-subtle">
      <a href="#content" className="sr-only focus:not-sr-only focus:absolute focus:bg-page focus:p-3">
        Skip to the content
      </a>
      <div className="mx-auto flex h-12 max-w-[88rem] items-center gap-5 px-4 sm:px-6">
        <Link href="/" className="flex items-center gap-1.5 font-semibold text-base">
          <Image src="/icon.svg" alt="" width={22} height={22} unoptimized />
          Signalbox
        </Link>
        <nav aria-label="Main" className="flex gap-1">
          {PLACES.map(({ href, label }) => (
            <Link
              key={href}
              href={href}
              aria-current={pathname === href ? "page" : undefined}
              className="rounded-md px-2.5 py-1.5 text-muted hover:text-ink aria-[current]:bg-line/50 aria-[current]:text-ink"
            >
              {label}
            </Link>
          ))}
        </nav>
      </div>
    </header>
  );
}
