"use client";

import { Download } from "lucide-react";
import { saveFile } from "../shell/save-file";
import { Button } from "../ui/button";

/** Saves the very text that the page shows, rather than asking the databases again. */
export function SaveText({ fileName, text }: { fileName: string; text: string }) {
  const save = () => {
    const href = URL.createObjectURL(new Blob([text], { type: "application/sql" }));
    saveFile(href, fileName);
    URL.revokeObjectURL(href);
  };
  return (
    <Button onClick={save}>
      <Download aria-hidden className="size-4" />
      Download {fileName}
    </Button>
  );
}
