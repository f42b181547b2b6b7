import { isAscii } from "node:buffer";
import { NAME, TEXT } from "./syntax";

const INTRODUCED = new RegExp(`(?<![\\w$])_([a-z\\d]+)(${TEXT})( collate )?|${NAME}|${TEXT}`, "gs");

/** In these, bytes that look like ASCII are something else. */
const NOT_ASCII = /^(?:binary|ucs2|utf16|utf32|swe7)/;

/** MySQL's latin1 is Windows-1252, which has these where ISO 8859-1 has controls. */
const FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * MySQL 8 marks each literal in an expression with a character set: at first that of the client, and after any
 * ALTER TABLE that of the column beside it. So one table has many texts. This gives the same for all, in UTF-8.
 */
export function withoutIntroducers(sql: Buffer): Buffer {
  const plain = sql
    .toString("latin1")
    .replace(INTRODUCED, (whole, charset?: string, literal = "", collates?: string) => {
      // A collation is valid only for its own character set.
      if (!charset || collates || NOT_ASCII.test(charset)) return whole;
      if (charset.startsWith("utf8") || isAscii(Buffer.from(literal, "latin1"))) return literal;
      return charset === "latin1" ? Buffer.from(fromLatin1(literal)).toString("latin1") : whole;
    });
  return Buffer.from(plain, "latin1");
}

function fromLatin1(bytes: string): string {
  return bytes.replace(/[\x80-\x9f]/g, (byte) => FROM_0X80.charAt(byte.charCodeAt(0) - 0x80));
}
