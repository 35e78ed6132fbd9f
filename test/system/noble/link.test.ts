import { linkContract } from '@acr3901-internal/testing/link-suite';
import { describeWith } from '@acr3901-internal/testing/needs';
import { NODE_LINKS } from '@acr3901-internal/testing/noble/links';

for (const route of NODE_LINKS) describeWith(route.name, route.missing, () => linkContract(route));
