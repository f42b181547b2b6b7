import { GeistMono } from "geist/font/mono";
import { GeistSans } from "geist/font/sans";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { QueryProvider } from "@/components/shell/query-provider";
import { TopBar } from "@/components/shell/top-bar";
import { isAdmin } from "@/lib/auth/permissions";
import { currentVisit } from "./_server/context";
import { leave } from "./actions/sign-in";
import "./globals.css";

export const dynamic = "force-dynamic";

export const metadata: Metadata = {
  title: { default: "Signalbox", template: "%s · Signalbox" },
  icons: "/icon.svg",
};

export default async function RootLayout({ children }: { children: ReactNode }) {
  // Only for the top bar. Each page checks for itself.
  const visit = await currentVisit().catch(() => undefined);
  const viewer = visit && { name: visit.actor.name, isAdmin: isAdmin(visit.actor) };
  return (
    <html lang="en" className={`${GeistSans.variable} ${GeistMono.variable}`}>
      <body className="bg-page font-sans text-ink text-sm antialiased">
        <QueryProvider>
          <TopBar viewer={viewer} leave={leave} />
          <main id="content" className="mx-auto flex max-w-[88rem] flex-col gap-5 px-4 py-6 sm:px-6">
            {children}
          </main>
        </QueryProvider>
      </body>
    </html>
  );
}
