import { Loading } from "@/components/ui/loading";

/**
 * For every screen but the overview, which waits for no target. React holds a large page back behind a fallback for
 * 300 ms even when it is ready, and the grid of many targets is one.
 */
export default function LoadingPage() {
  return <Loading>Loading</Loading>;
}
