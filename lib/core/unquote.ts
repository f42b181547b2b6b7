/** What stands between the first and last character, where a doubled quote mark means one. */
export function unquote(quoted: string): string {
  const mark = quoted.charAt(0);
  return quoted.slice(1, -1).replaceAll(mark + mark, mark);
}
