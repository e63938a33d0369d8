/** The day of a moment on this computer's clock, as YYYY-MM-DD. */
export function dayOf(moment: string | number): string {
  return new Date(moment).toLocaleDateString('sv');
}

export function minuteOf(moment: string): string {
  return new Date(moment).toLocaleString('sv').slice(0, 16);
}
