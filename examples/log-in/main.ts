// Logs in with a Belgian or Estonian card, to a server that this program starts on the loopback.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { bundledAnchors } from '@acr3901/cards';
import { createSpecimen, specimenRoot } from '@acr3901/simulator/specimens';
import { pinPrompt } from '../shared/ask-pin.js';
import { askForCard, run } from '../shared/run.js';
import { logIn } from './client.js';
import { createLogInServer } from './server.js';
import type { TrustedIssuer } from './token.js';

/** A name that no real site has, so the token is good nowhere else. */
const origin = 'https://log-in.example';

const STATES: TrustedIssuer[] = [
  { country: 'BE', anchors: bundledAnchors('belgian-id'), authority: /^(Citizen|Foreigner) CA$/ },
  { country: 'EE', anchors: bundledAnchors('estonian-id'), authority: /^ESTEID\d{4}$/ },
];

await run({
  parse: () => undefined,
  simulatedCard: () => createSpecimen('estonian-id'),
  async work(reader, _, signal, route) {
    const specimens = { country: 'SPECIMEN', anchors: [specimenRoot()], authority: /^SPECIMEN/ };
    const server = createLogInServer({ origin, issuers: route === 'sim' ? [specimens] : STATES });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
      const card = await askForCard(reader, { signal });
      const holder = await logIn(card, { server: url, origin, pin: pinPrompt(signal), signal });
      console.log('Logged in as', holder);
    } finally {
      server.close();
    }
  },
});
