import Link from "next/link";
import { paths } from "@/lib/core/links";

export function TitleOnTarget({ title, target }: { title: string; target: string }) {
  return (
    <>
      {title} on{" "}
      <Link href={paths.target(target)} prefetch={false} className="link">
        {target}
      </Link>
    </>
  );
}
