/** The labels of the settings that the command line has as flags. */
export const SETTING_NAMES = {
  '--band': 'Band',
  '--rbw': 'RBW',
  '--calibration-db': 'Power that reads 0 dB',
  '--sample-rate': 'IQ sample rate',
  '--center': 'IQ centre frequency',
  '--sample-type': 'IQ sample type',
  '--driver': 'Driver',
};

const FLAGS = new RegExp(`(?<= )(${Object.keys(SETTING_NAMES).join('|')})(?![\\w-])`, 'g');

/** A message is written once, for the command line. Here it names the field or the button that does the same. */
export function inAppWords(message: string): string {
  return message
    .replace(FLAGS, (flag) => `the setting “${SETTING_NAMES[flag as keyof typeof SETTING_NAMES]}”`)
    .replaceAll('`bdacheck instruments`', '“Find”, under Instruments,');
}
