import { useEffect, useRef } from "react";

/** Keeps what is typed while the palette's code is still on its way. The function gives it, and stops listening. */
export function useTypedAhead(isOpen: boolean): () => string {
  const typed = useRef({ text: "", isTaken: false });
  useEffect(() => {
    if (!isOpen) return;
    const keep = (event: KeyboardEvent) => {
      const isCharacter = event.key.length === 1 && !event.ctrlKey && !event.metaKey;
      if (!isCharacter || typed.current.isTaken) return;
      event.preventDefault();
      typed.current.text += event.key;
    };
    window.addEventListener("keydown", keep);
    return () => {
      window.removeEventListener("keydown", keep);
      typed.current = { text: "", isTaken: false };
    };
  }, [isOpen]);

  return () => {
    const { text } = typed.current;
    typed.current = { text: "", isTaken: true };
    return text;
  };
}
