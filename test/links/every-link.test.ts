import { linkSuite } from '../support/link-suite.ts';
import { QUICK_LINKS } from '../support/links.ts';

for (const link of QUICK_LINKS) linkSuite(link);
