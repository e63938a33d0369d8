/** Two people type one label with other spaces, hyphens and capitals. */
export function sameSerial(a: string, b: string): boolean {
  const bare = (serial: string): string => serial.replace(/[\s-]/g, '').toUpperCase();
  return bare(a) === bare(b);
}
