import { BdacheckError, messageOf } from '../../src/errors.ts';

const NEEDED_FOR = {
  usb: 'USB instruments',
  serialport: 'Serial ports',
  koffi: 'VISA and GPIB instruments',
  'bonjour-service': 'Searches of the LAN',
};

/** Loads a package that npm may have left out, as it does where no binary suits the computer. */
export async function optionalPackage<T>(name: keyof typeof NEEDED_FOR, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    throw new BdacheckError(
      'instrument',
      `${NEEDED_FOR[name]} need the package "${name}", which did not load (${messageOf(error).split('\n')[0]}). ` +
        `Run \`npm install ${name}\` in bdacheck's folder.`,
      { cause: error },
    );
  }
}
