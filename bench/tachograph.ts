// What a repeated tachograph download costs in Bluetooth packets, and how long verifying takes.
import { downloadTachograph, verifyTachograph } from '@acr3901/cards/tachograph';
import {
  createSpecimen,
  type Specimen,
  specimenTachographRoots,
} from '@acr3901/simulator/specimens';
import { exchangePackets } from './intervals-model.js';
import { cpuTime, MACHINE, verdict } from './measure.js';

const DAYS = [0, 7, 28];
/** The goals are the packets that a prototype took, over those of its full download. */
const CARDS = [
  { title: 'Generation 1', generation: 1, goals: [208, 271, 546].map((packets) => packets / 1577) },
  { title: 'Version 2', generation: 2, goals: [479, 658, 1468].map((packets) => packets / 7091) },
] as const;
/** Twelve times four weeks, after which most of the card's rings have wrapped. */
const USED_CARD = 336;

const anchors = specimenTachographRoots();

async function download(
  card: Specimen,
  previous?: Uint8Array,
): Promise<{ file: Uint8Array; packets: number }> {
  let packets = 0;
  const exchange = async (command: Uint8Array): Promise<Uint8Array> => {
    const response = card.exchange(command);
    packets += exchangePackets(command.length, response.length);
    return response;
  };
  card.reset();
  const file = await downloadTachograph({ exchange, protocol: 1 }, { previous, anchors });
  return { file, packets };
}

/** Milliseconds of processor time. */
function timeVerifying(file: Uint8Array): number {
  const start = cpuTime();
  if (!verifyTachograph(file, { anchors }).valid) throw new Error('A download does not verify.');
  return cpuTime() - start;
}

console.log(`${MACHINE}\n`);
for (const { title, generation, goals } of CARDS) {
  for (const [i, days] of DAYS.entries()) {
    const card = createSpecimen('tachograph', { generation });
    card.drive(USED_CARD);
    const full = await download(card);
    card.drive(days);
    const { file, packets } = await download(card, full.file);
    timeVerifying(file);
    verdict(
      `${title} after ${days} days, ${packets} of ${full.packets} packets`,
      packets / full.packets,
      Number(goals[i].toFixed(3)),
      3,
    );
  }
}
for (const curve of ['p256', 'brainpoolP256r1', 'p384', 'brainpoolP512r1', 'p521'] as const) {
  const { file } = await download(createSpecimen('tachograph', {}, { curve }));
  verdict(`Seconds to verify version 2 on ${curve}`, timeVerifying(file) / 1000, 1);
}
