import type { ComponentProps, MouseEvent } from "react";

/** Chooses an object without asking the server again. With no id, it clears the choice. */
export function ObjectLink({ id, ...rest }: ComponentProps<"a">) {
  const href = id ? `?${new URLSearchParams({ object: id })}` : "?";
  const choose = (event: MouseEvent) => {
    if (event.metaKey || event.ctrlKey) return;
    event.preventDefault();
    window.history.pushState(null, "", href);
  };
  return <a href={href} onClick={choose} {...rest} />;
}
