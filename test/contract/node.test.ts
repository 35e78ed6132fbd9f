import { NODE_LINKS } from '../noble/links.js';
import { describeWith } from '../support/needs.js';
import { linkContract } from './suite.js';

for (const route of NODE_LINKS) describeWith(route.name, route.missing, () => linkContract(route));
