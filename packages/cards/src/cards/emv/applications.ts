import { toHex } from '@acr3901/codec';
import { type ResponseApdu, type Tlv, transmit } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import { fileStatusError } from '../../commands.js';
import { latin1, malformed, omitEmpty, trim } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { isNotOffered, isUnselectable, OK } from '../../status.js';
import type { EmvApplication } from './data.js';

/** The card's answer to the SELECT of a name: its directory's, or one of `NAMES`. */
export interface Selected {
  name: string;
  answer: Uint8Array;
}

/** The names to try on a card without a directory. The first five bytes tell the scheme. */
const SCHEMES: Record<string, string[]> = {
  visa: ['A0000000031010', 'A0000000032010', 'A0000000032020', 'A0000000980840'],
  mastercard: ['A0000000041010', 'A0000000043060'],
  amex: ['A00000002501'],
  jcb: ['A0000000651010'],
  discover: ['A0000001523010'],
  unionpay: ['A0000003330101'],
  interac: ['A0000002771010'],
  cb: ['A0000000421010'],
  rupay: ['A0000005241010'],
  mir: ['A0000006581010'],
};

/** "1PAY.SYS.DDF01" */
const DIRECTORY = '315041592E5359532E4444463031';
const FCI = 'application description (FCI)';
const RECORDS = 'payment directory';
const APPLICATION_BLOCKED = 0x6283;
const CARD_BLOCKED = 0x6a81;
const NEXT_OCCURRENCE = 2;
export const MOST_RECORDS = 16;

/** Names, files and records are guesses, which cards turn down in many ways. */
export function checkReply(command: string, file: string, reply: ResponseApdu): ResponseApdu {
  const { sw, failedCommand } = reply;
  if (sw === OK || (!failedCommand && isNotOffered(sw))) return reply;
  throw fileStatusError(failedCommand ?? command, file, sw);
}

const transmitSelect = (card: ApduChannel, name: string, p2 = 0): Promise<ResponseApdu> =>
  transmit(card, { cla: 0, ins: 0xa4, p1: 4, p2, data: name, le: 256 });

const selectNextOccurrence = async (card: ApduChannel, name: string): Promise<ResponseApdu> =>
  checkReply('SELECT', FCI, await transmitSelect(card, name, NEXT_OCCURRENCE));

/** The description of an application that the card has listed, unless it is gone or blocked. */
export async function selectListed(
  card: ApduChannel,
  aid: string,
): Promise<Uint8Array | undefined> {
  const { data, sw, failedCommand } = await transmitSelect(card, aid);
  if (sw === OK) return data;
  if (!failedCommand && isUnselectable(sw)) return undefined;
  throw fileStatusError(failedCommand ?? 'SELECT', FCI, sw);
}

export const recordName = (sfi: number, record: number): string =>
  `record ${record} of file ${sfi}`;

export async function readRecord(
  card: ApduChannel,
  sfi: number,
  p1: number,
): Promise<ResponseApdu> {
  const reply = await transmit(card, { cla: 0, ins: 0xb2, p1, p2: sfi * 8 + 4, le: 256 });
  return checkReply('READ RECORD', recordName(sfi, p1), reply);
}

export const parseFci = (answer: Uint8Array): Tlv[] => unwrap(FCI, answer, 0x6f, 0xa5);

const isApplication = ({ data, sw }: ResponseApdu): boolean =>
  sw === APPLICATION_BLOCKED || (sw === OK && data[0] === 0x6f);

/** Selects the next name that the card knows: the directory first, or else the one after `last`. */
export async function selectNext(card: ApduChannel, last?: string): Promise<Selected | false> {
  const names = [DIRECTORY, ...Object.values(SCHEMES).flat()];
  const replies: ResponseApdu[] = [];
  let found: Selected | false = false;
  for (const name of names.slice(names.indexOf(last ?? '') + 1)) {
    const reply = await transmitSelect(card, name);
    replies.push(reply);
    const isUsable = name !== DIRECTORY || reply.sw === OK;
    if (isUsable && isApplication(reply)) found = { name, answer: reply.data };
    if (found || reply.sw === CARD_BLOCKED) break;
  }
  // Another type of card may answer anything. On a payment card, a failure hides an application.
  if (found || last) for (const reply of replies) checkReply('SELECT', FCI, reply);
  return found;
}

interface Entry extends EmvApplication {
  rank: number;
}

function entryOf(file: string, aid: string, objects: Tlv[]): Entry {
  if (aid.length < 10 || aid.length > 32) throw malformed(file, 'an application has no valid name');
  return omitEmpty({
    aid,
    label: trim(latin1(valueOfTag(objects, 0x50) ?? new Uint8Array())),
    scheme: Object.keys(SCHEMES).find((scheme) =>
      SCHEMES[scheme].some((name) => aid.startsWith(name.slice(0, 10))),
    ),
    // Priority 1 is first, and 0 means none.
    rank: (valueOfTag(objects, 0x87)?.[0] ?? 0) & 15 || 16,
  });
}

async function readDirectory(card: ApduChannel, { answer }: Selected): Promise<Entry[]> {
  const sfi = valueOfTag(parseFci(answer), 0x88)?.[0] ?? 0;
  if (sfi > 30) throw malformed(RECORDS, 'its file number is out of range');
  const entries: Entry[] = [];
  for (let record = 1; sfi && record <= MOST_RECORDS; record++) {
    const { data, sw } = await readRecord(card, sfi, record);
    if (sw !== OK) break;
    for (const { tag, value } of unwrap(RECORDS, data, 0x70)) {
      const objects = tag === 0x61 ? unwrap(RECORDS, value) : [];
      const aid = valueOfTag(objects, 0x4f);
      if (aid) entries.push(entryOf(RECORDS, toHex(aid), objects));
    }
  }
  return entries;
}

/** A name may be the start of several applications' names. */
async function readOccurrences(card: ApduChannel, { name, answer }: Selected): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (let fci = answer; entries.length < MOST_RECORDS; ) {
    const objects = parseFci(fci);
    const aid = toHex(valueOfTag(objects, 0x84) ?? []) || name;
    if (entries.some((entry) => entry.aid === aid)) break;
    entries.push(entryOf(FCI, aid, objects));
    const next = aid.length > name.length && (await selectNextOccurrence(card, name));
    if (!next || !isApplication(next)) break;
    fci = next.data;
  }
  return entries;
}

/** The card's applications in its order of preference, going on from the probe's find. */
export async function listApplications(
  card: ApduChannel,
  first: Selected,
): Promise<EmvApplication[]> {
  const entries: Entry[] = [];
  for (let found: Selected | false = first; found; found = await selectNext(card, found.name)) {
    const isDirectory = found.name === DIRECTORY;
    entries.push(...(await (isDirectory ? readDirectory : readOccurrences)(card, found)));
    if (isDirectory && entries.length > 0) break;
  }
  // The index keeps ties in order, which Hermes's sort does not promise.
  return entries
    .map((entry, index) => ({ ...entry, index }))
    .filter(({ aid, index }) => entries.findIndex((other) => other.aid === aid) === index)
    .sort((a, b) => a.rank - b.rank || a.index - b.index)
    .map(({ rank, index, ...application }) => application);
}
