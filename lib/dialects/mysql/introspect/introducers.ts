import { isAscii } from "node:buffer";
import { NAME, TEXT } from "./syntax";

const INTRODUCED = new RegExp(`(?<![\\w$])_([a-z\\d]+)(${TEXT})( collate )?|${NAME}|${TEXT}`, "gs");

/** In these, bytes that look like ASCII are something else. */
const NOT_ASCII = /^(?:binary|ucs2|utf16|utf32|swe7)/;

/** These see a literal's bytes, so its character set is part of their result. */
const READS_BYTES = /\b(?:md5|sha\d?|crc32|hex|to_base64|(?:bit_)?length|ascii|ord|weight_string)\($/;

/** MySQL's latin1 is Windows-1252, which has these where ISO 8859-1 has controls. */
const FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * MySQL 8 marks each literal in an expression with a character set: at first that of the client, and after any
 * ALTER TABLE that of the column beside it. So one table has many texts. This gives the same for all, in UTF-8.
 */
export function withoutIntroducers(sql: Buffer): Buffer {
  const plain = sql
    .toString("latin1")
    .replace(
      INTRODUCED,
      (whole, charset: string | undefined, literal = "", collates, at: number, all: string) => {
        // A collation is valid only for its own character set.
        if (!charset || collates || NOT_ASCII.test(charset)) return whole;
        if (charset.startsWith("utf8") || isAscii(Buffer.from(literal, "latin1"))) return literal;
        if (charset !== "latin1" || READS_BYTES.test(all.slice(Math.max(0, at - 20), at))) return whole;
        return Buffer.from(fromLatin1(literal)).toString("latin1");
      },
    );
  return Buffer.from(plain, "latin1");
}

function fromLatin1(bytes: string): string {
  return bytes.replace(/[\x80-\x9f]/g, (byte) => FROM_0X80.charAt(byte.charCodeAt(0) - 0x80));
}
