import { InvalidArgumentError } from 'commander';
import { messageOf } from '../errors.ts';
import { parseFrequency } from '../spectrum/units.ts';

export function frequencyOption(text: string): number {
  try {
    return parseFrequency(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function decibelOption(text: string): number {
  const digits = /^\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*(?:dBm?|dBi)?\s*$/i.exec(text)?.[1];
  if (digits === undefined) throw new InvalidArgumentError('Give a number of decibels, such as 30 or -12.5.');
  return Number(digits);
}

export function countOption(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text.trim())) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

export function repeatedOption(text: string, before: string[] = []): string[] {
  return [...before, text];
}

/** The closing part of a command's --help. */
export function example(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((command) => `  bdacheck ${command}`).join('\n')}`;
}
