"use client";

import { Button } from "@/components/ui/button";
import { Empty } from "@/components/ui/empty";

export default function ErrorPage() {
  return (
    <Empty title="This page could not be shown">
      <p className="mb-3">Check that Signalbox is still running. Its output has the cause.</p>
      <Button onClick={() => window.location.reload()}>Try again</Button>
    </Empty>
  );
}
