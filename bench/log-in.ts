// What a log-in costs, from a reset to a signature by the authentication key, beside OpenSC's.
import { createHash } from 'node:crypto';
import { openSigner } from '@acr3901/cards';
import { createSpecimen, type Specimen } from '@acr3901/simulator/specimens';
import { pkcs11Sign } from '@acr3901-internal/testing/counterparts/programs';
import { Rig } from '@acr3901-internal/testing/counterparts/rig';
import { pcscdLacks } from '@acr3901-internal/testing/pcsc/pcscd';
import { HEADINGS, INTERVAL, measure, replay, show, type Work } from './cards-cost.js';
import { verdict } from './measure.js';

interface Job {
  title: string;
  card(): Specimen;
  pin: string;
  /** Absent where OpenSC 0.23 cannot use the card. */
  openSc?: { id: string; mechanism: 'SHA256-RSA-PKCS' | 'ECDSA' };
}

const JOBS: Job[] = [
  {
    title: 'Belgian eID, applet 1.7',
    card: () => createSpecimen('belgian-id', {}, { applet: '1.7' }),
    pin: '1234',
    openSc: { id: '02', mechanism: 'SHA256-RSA-PKCS' },
  },
  { title: 'Belgian eID, applet 1.8', card: () => createSpecimen('belgian-id'), pin: '1234' },
  {
    title: 'Estonian ID, IDEMIA',
    card: () => createSpecimen('estonian-id'),
    pin: '1234',
    openSc: { id: '01', mechanism: 'ECDSA' },
  },
  {
    title: 'Estonian ID, Thales',
    card: () => createSpecimen('estonian-id', {}, { chip: 'thales' }),
    pin: '1234',
  },
  {
    title: 'PIV, RSA 2048',
    card: () => createSpecimen('piv'),
    pin: '123456',
    openSc: { id: '01', mechanism: 'SHA256-RSA-PKCS' },
  },
  {
    title: 'OpenPGP, RSA 2048',
    card: () => createSpecimen('openpgp'),
    pin: '123456',
    openSc: { id: '03', mechanism: 'SHA256-RSA-PKCS' },
  },
];

const data = Buffer.from('A challenge');

/** It is not told the card's type, and reads the certificate or key, as OpenSC does. */
const logIn =
  (pin: string): Work =>
  async (channel) =>
    (await openSigner(channel, { key: 'authenticate' })).sign({ data, pin });

const missing = pcscdLacks();
if (missing.length > 0) throw new Error(`This benchmark needs ${missing.join(', ')}.`);
const rig = await Rig.start();
try {
  console.log(`Seconds are modelled: one packet each ${INTERVAL} ms, with the link's opening.\n`);
  console.log(HEADINGS);
  const shares: { title: string; apdus: number; packets: number }[] = [];
  for (const { title, card, pin, openSc } of JOBS) {
    console.log(title);
    const ours = await measure(card(), logIn(pin));
    show('this SDK', ours);
    if (!openSc) continue;
    const { id, mechanism } = openSc;
    const input = mechanism === 'ECDSA' ? createHash('sha256').update(data).digest() : data;
    const exchanges = await rig.withCard(card(), async (desk) => {
      await pkcs11Sign(desk, id, mechanism, input, { pin });
      return desk.exchanges;
    });
    const theirs = await replay(card().atr, exchanges);
    show('OpenSC pkcs11-tool', theirs);
    shares.push({
      title,
      apdus: ours.apdus / theirs.apdus,
      packets: ours.packets / theirs.packets,
    });
  }
  console.log("\nOurs over OpenSC's.");
  for (const { title, apdus, packets } of shares) {
    verdict(`${title}: APDUs`, apdus, 0.5);
    verdict(`${title}: packets`, packets, 0.5);
  }
} finally {
  await rig.close();
}
