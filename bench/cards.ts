// What each card costs in APDUs, Bluetooth packets and modelled time, beside other programs.
import { downloadTachograph, type ReadCardOptions, readCard, signWithPiv } from '@acr3901/cards';
import { createSpecimen, type Specimen } from '@acr3901/simulator/specimens';
import {
  cardpeek,
  eidenv,
  gpgCardStatus,
  kvkcard,
  pkcs11Sign,
  pkcs15Tool,
} from '@acr3901-internal/testing/counterparts/programs';
import { Rig } from '@acr3901-internal/testing/counterparts/rig';
import { pcscdLacks } from '@acr3901-internal/testing/pcsc/pcscd';
import { type Cost, HEADINGS, INTERVAL, measure, replay, show, type Work } from './cards-cost.js';
import { type Peer, program, thaiReader } from './cards-peers.js';
import { verdict } from './measure.js';

interface Job {
  title: string;
  card(): Specimen;
  /** The options of readCard, or another call. */
  ours?: Pick<ReadCardOptions, 'photo' | 'emvTransaction'> | Work;
  peers: Peer[];
}

const DIGEST = new Uint8Array(32);
const sign =
  (slot: '9A' | '9C'): Work =>
  (channel) =>
    signWithPiv(channel, { slot, data: DIGEST, hash: 'SHA-256', pin: '123456' });

const JOBS: Job[] = [
  {
    title: 'Belgian eID',
    card: () => createSpecimen('belgian-id'),
    peers: [program('OpenSC eidenv', eidenv), { name: 'commons-eid', apdus: 6 }],
  },
  {
    title: 'Belgian eID with photo',
    card: () => createSpecimen('belgian-id'),
    ours: { photo: true },
    peers: [],
  },
  {
    title: 'Estonian ID',
    card: () => createSpecimen('estonian-id'),
    peers: [{ name: "the state's apps (17 or 18)", apdus: 18 }],
  },
  {
    title: 'Thai ID',
    card: () => createSpecimen('thai-id'),
    peers: [
      thaiReader(false),
      { name: 'ThaiNationalIDCard', apdus: 11 },
      { name: 'go-thai-smartcard', apdus: 19 },
    ],
  },
  {
    title: 'Thai ID with photo',
    card: () => createSpecimen('thai-id'),
    ours: { photo: true },
    peers: [
      thaiReader(true),
      { name: 'go-thai-smartcard', apdus: 59 },
      { name: 'ThaiNationalIDCard', apdus: 91 },
    ],
  },
  {
    title: 'Italian CNS',
    card: () => createSpecimen('italian-cns'),
    peers: [
      program('OpenSC pkcs15-tool', (desk) => pkcs15Tool(desk, '--list-info')),
      { name: 'tessera_sanitaria', apdus: 3 },
    ],
  },
  {
    title: 'German eGK',
    card: () => createSpecimen('german-egk'),
    peers: [
      program('kvkcard', kvkcard),
      { name: 'egk, without the insurer', apdus: 6 },
      { name: 'python-healthcard', apdus: 21 },
    ],
  },
  {
    title: 'Taiwan NHI',
    card: () => createSpecimen('taiwan-nhi'),
    peers: [{ name: 'tw-nhi-icc-service', apdus: 2 }],
  },
  {
    title: 'PIV with four certificates',
    card: () => createSpecimen('piv'),
    peers: [program('OpenSC pkcs15-tool', (desk) => pkcs15Tool(desk, '-c'))],
  },
  {
    title: 'PIV, an RSA signature',
    card: () => createSpecimen('piv'),
    ours: sign('9A'),
    peers: [
      program('OpenSC pkcs11-tool', (desk) => pkcs11Sign(desk, '01', 'SHA256-RSA-PKCS', DIGEST)),
    ],
  },
  {
    title: 'PIV, an ECDSA signature',
    card: () => createSpecimen('piv'),
    ours: sign('9C'),
    peers: [program('OpenSC pkcs11-tool', (desk) => pkcs11Sign(desk, '02', 'ECDSA', DIGEST))],
  },
  { title: 'Tachograph, the holder', card: () => createSpecimen('tachograph'), peers: [] },
  {
    title: 'Tachograph, the largest download of generation 1',
    card: () => createSpecimen('tachograph', { generation: 1 }),
    ours: downloadTachograph,
    peers: [program('cardpeek', (desk) => cardpeek(desk, 'tachograph.lua'))],
  },
  {
    title: 'Tachograph, the largest download of generation 2',
    card: () => createSpecimen('tachograph'),
    ours: downloadTachograph,
    peers: [],
  },
  {
    title: 'EMV with a directory',
    card: () => createSpecimen('emv'),
    peers: [program('cardpeek, which reads every file', (desk) => cardpeek(desk, 'emv.lua', 2))],
  },
  {
    title: 'EMV without, and with a transaction',
    card: () => createSpecimen('emv', {}, { directory: false, needsTransaction: true }),
    ours: { emvTransaction: true },
    peers: [program('cardpeek, which reads every file', (desk) => cardpeek(desk, 'emv.lua'))],
  },
  { title: 'USIM', card: () => createSpecimen('sim'), peers: [] },
  {
    title: 'GSM SIM',
    card: () => createSpecimen('sim', { application: 'gsm' }),
    peers: [
      program('cardpeek, which reads every file', (desk) => cardpeek(desk, 'gsm (beta).lua')),
    ],
  },
  {
    title: 'OpenPGP',
    card: () => createSpecimen('openpgp'),
    peers: [program('GnuPG', gpgCardStatus)],
  },
];

/** Prints one job, and returns our costs as shares of each peer's. */
async function compare({ title, card, ours = {}, peers }: Job, rig: Rig): Promise<Cost[]> {
  console.log(title);
  const { type, atr } = card();
  const work: Work =
    typeof ours === 'function' ? ours : (channel) => readCard(channel, { ...ours, type });
  const cost = await measure(card(), work);
  show('this SDK', cost);
  if (typeof ours !== 'function') {
    const unnamed = await measure(card(), (channel) => readCard(channel, ours));
    if (unnamed.apdus !== cost.apdus) show('this SDK, not told the type', unnamed);
  }
  const shares: Cost[] = [];
  for (const peer of peers) {
    const theirs: Cost = 'run' in peer ? await replay(atr, await peer.run(card(), rig)) : peer;
    show(`${peer.name}${'run' in peer ? '' : ' *'}${peer.readsLess ? ' **' : ''}`, theirs);
    const packets = theirs.packets && !peer.readsLess ? cost.packets / theirs.packets : undefined;
    shares.push({ apdus: cost.apdus / theirs.apdus, packets });
  }
  return shares;
}

const missing = pcscdLacks();
if (missing.length > 0) throw new Error(`This benchmark needs ${missing.join(', ')}.`);
const rig = await Rig.start();
try {
  console.log(`Seconds are modelled: one packet each ${INTERVAL} ms, with the link's opening.`);
  console.log('* Not run here: a count from its source code, or from another simulated card.');
  console.log('** It reads fewer fields, so only its APDUs are a goal.\n');
  console.log(HEADINGS);
  const shares: Cost[] = [];
  for (const job of JOBS) shares.push(...(await compare(job, rig)));
  console.log();
  const worst = (what: keyof Cost): number => Math.max(...shares.map((share) => share[what] ?? 0));
  verdict("Our APDUs over a peer's, at worst", worst('apdus'), 1, 3);
  verdict("Our packets over a peer's, at worst, ** left out", worst('packets'), 1, 3);
} finally {
  await rig.close();
}
