import { driverSuite } from '../support/driver-suite.ts';
import { QUICK_LINKS } from '../support/links.ts';

// The drivers' own tests run this suite over the raw socket.
for (const link of QUICK_LINKS.filter(({ name }) => name !== 'socket')) driverSuite(link);
