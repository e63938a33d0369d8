/**
 * A moment in ISO 8601 with this computer's offset from UTC. Its first ten characters are then the day on which the
 * technician worked, wherever it is read: an evening in San Diego is already the next day in UTC.
 */
export function localTime(moment: Date): string {
  const aheadMinutes = -Math.round(moment.getTimezoneOffset());
  if (aheadMinutes === 0) return moment.toISOString();
  const onTheWall = new Date(moment.getTime() + aheadMinutes * 60e3).toISOString().slice(0, -1);
  const offset = new Date(Math.abs(aheadMinutes) * 60e3).toISOString().slice(11, 16);
  return `${onTheWall}${aheadMinutes < 0 ? '-' : '+'}${offset}`;
}
