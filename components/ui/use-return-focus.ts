import { useState } from "react";

/** Puts the focus back where it was before a dialog opened. Radix does so only for a trigger of its own. */
export function useReturnFocus(): () => void {
  const [opener] = useState(() => document.activeElement);
  return () => {
    if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
  };
}
