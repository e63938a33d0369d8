/** A number as people type it: with a decimal point or comma, and with any dash for minus. NaN if it is none. */
export function typedNumber(text: string, exponent = 0): number {
  const plain = text.trim().replace(/^[−–]/, '-').replace(',', '.');
  // The exponent goes into the text, since 851.0125 * 1e6 is not exact.
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(`${plain}e${exponent}`) : Number.NaN;
}
