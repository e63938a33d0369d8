/** Lower-case letters, digits and hyphens from a name in any script, fit for an id and a file name. */
export function slugOf(name: string, fallback: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join('-').slice(0, 48) ?? fallback;
}
