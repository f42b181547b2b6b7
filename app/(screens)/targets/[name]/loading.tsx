import { Loading } from "@/components/ui/loading";

export default function LoadingTarget() {
  return <Loading>Asking the database</Loading>;
}
