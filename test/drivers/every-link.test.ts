import { SOCKET } from '../support/driven.ts';
import { driverSuite } from '../support/driver-suite.ts';

driverSuite(SOCKET);
