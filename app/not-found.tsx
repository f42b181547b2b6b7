import Link from "next/link";
import { Empty } from "@/components/ui/empty";

export default function NotFound() {
  return (
    <Empty title="There is no such page">
      Check the link, or start from the{" "}
      <Link href="/" className="link">
        overview
      </Link>
      .
    </Empty>
  );
}
