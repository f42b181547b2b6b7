/** With no name, the file takes the one that the server gives it. */
export function saveFile(href: string, name = ""): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}
