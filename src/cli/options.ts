import { type Command, InvalidArgumentError } from 'commander';
import { BdacheckError, messageOf } from '../errors.ts';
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

export function lossOption(text: string): number {
  const lossDb = decibelOption(text);
  if (lossDb < 0) throw new InvalidArgumentError('Give the loss as a positive number of decibels.');
  return lossDb;
}

export function countOption(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text.trim())) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

export function portOption(text: string): number {
  const port = countOption(text);
  if (port <= 65_535) return port;
  throw new InvalidArgumentError('Ports run from 1 to 65535.');
}

/** A script's variable that was never set gives an empty value, which must not pass for an option left out. */
export function refuseEmptyValues(command: Command): void {
  const isEmpty = (value: unknown): boolean => [value].flat().includes('');
  const option = command.options.find((each) => isEmpty(command.getOptionValue(each.attributeName())));
  const argument = command.registeredArguments.find((_, at) => isEmpty(command.processedArgs[at]));
  const name = option?.long ?? (argument && `<${argument.name()}>`);
  if (name) throw new BdacheckError('usage', `The value given for ${name} is empty.`);
}

export function repeatedOption(text: string, before: string[] = []): string[] {
  return [...before, text];
}

/** The closing part of a command's --help. */
export function example(...commands: string[]): string {
  return `\nExample${commands.length > 1 ? 's' : ''}:\n${commands.map((command) => `  bdacheck ${command}`).join('\n')}`;
}
