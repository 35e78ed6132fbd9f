import { splitBytes, toHex } from '@acr3901/codec';
import { encodeTlv, type Tlv, transmit } from '@acr3901/iso7816';
import type { ApduChannel } from '@acr3901/types';
import type { CardDriver } from '../../card-driver.js';
import { daysIn, isoDate, malformed, omitEmpty } from '../../fields.js';
import { unwrap, valueOfTag } from '../../formats/ber.js';
import { OK } from '../../status.js';
import {
  checkReply,
  listApplications,
  MOST_RECORDS,
  parseFci,
  readRecord,
  recordName,
  type Selected,
  selectListed,
  selectNext,
} from './applications.js';
import { display, type Emv } from './data.js';

const OPTIONS = 'processing options';
const NO_SUCH_RECORD = 0x6a83;
const NEEDS_TRANSACTION = 0x6985;
const LAST_FILE = 10;
/** A file's records need not start at 1. */
const LATEST_FIRST_RECORD = 4;

function endOfMonth(yymm: string): string | undefined {
  if (!/^\d{4}/.test(yymm)) return undefined;
  const [year, month] = [2000 + Number(yymm.slice(0, 2)), Number(yymm.slice(2, 4))];
  return month ? isoDate(year, month, daysIn(year, month)) : undefined;
}

/** Gathers number and expiry from an application's records. The whole number is never kept. */
class Account {
  maskedNumber?: string;
  expiryDate?: string;
  private readonly seen = new Set<string>();

  constructor(private readonly card: ApduChannel) {}

  get isKnown(): boolean {
    return Boolean(this.maskedNumber && this.expiryDate);
  }

  take(file: string, objects: Tlv[]): void {
    const hexOf = (tag: number): string => toHex(valueOfTag(objects, tag) ?? []);
    const [onTrack, afterNumber = ''] = hexOf(0x57).split('D');
    const number = hexOf(0x5a) || onTrack;
    if (number) {
      const digits = /^(\d{8,19})F*$/.exec(number)?.[1];
      if (!digits) throw malformed(file, 'the card number is not 8 to 19 digits');
      this.maskedNumber ??= digits.slice(-4).padStart(digits.length, '*');
    }
    this.expiryDate ??= endOfMonth(hexOf(0x5f24) || afterNumber);
  }

  /** Returns the status word. */
  async read(sfi: number, record: number): Promise<number> {
    const file = recordName(sfi, record);
    if (this.seen.has(file)) return OK;
    const { data, sw } = await readRecord(this.card, sfi, record);
    if (sw !== OK) return sw;
    this.seen.add(file);
    if (data[0] === 0x70) this.take(file, unwrap(file, data, 0x70));
    return sw;
  }
}

/** Looks through the records without the list of them that only a transaction gives. */
async function scan(account: Account): Promise<void> {
  for (let sfi = 1; sfi <= LAST_FILE; sfi++) {
    for (let record = 1; record <= MOST_RECORDS; record++) {
      const sw = await account.read(sfi, record);
      if (account.isKnown || sw === NEEDS_TRANSACTION) return;
      if (sw !== OK && !(sw === NO_SUCH_RECORD && record < LATEST_FIRST_RECORD)) break;
    }
  }
}

/** How many bytes the card wants of the terminal. The list has tags and lengths, but no values. */
function wantedLength(list: Uint8Array = new Uint8Array()): number {
  let total = 0;
  for (let at = 0; at < list.length; at += 2) {
    if ((list[at] & 0x1f) === 0x1f)
      do at++;
      while (list[at] >= 0x80);
    total += list[at + 1] ?? Infinity;
  }
  if (total > 252) throw malformed('list of terminal data (9F38)', 'it is cut off or too long');
  return total;
}

/** Sends GET PROCESSING OPTIONS, once, and reads the records that it lists. */
async function transact(card: ApduChannel, fci: Uint8Array, account: Account): Promise<void> {
  const zeros = new Uint8Array(wantedLength(valueOfTag(parseFci(fci), 0x9f38)));
  const data = encodeTlv([{ tag: 0x83, value: zeros }]);
  const reply = await transmit(card, { cla: 0x80, ins: 0xa8, p1: 0, p2: 0, data, le: 256 });
  if (checkReply('GET PROCESSING OPTIONS', OPTIONS, reply).sw !== OK) return;
  const objects = unwrap(OPTIONS, reply.data, 0x77);
  account.take(OPTIONS, objects);
  const list = valueOfTag(objects, 0x80)?.subarray(2) ?? valueOfTag(objects, 0x94);
  if (!list) return;
  if (list.length % 4 || list.length > 252)
    throw malformed(OPTIONS, 'the file list has a bad length');
  for (const [file, first, last] of splitBytes(list, 4)) {
    const sfi = file >> 3;
    if (sfi < 1 || sfi > LAST_FILE) continue;
    for (let record = first; record <= Math.min(last, first + MOST_RECORDS); record++) {
      if (account.isKnown) return;
      if ((await account.read(sfi, record)) !== OK) break;
    }
  }
}

export const emv: CardDriver<Emv, Selected> = {
  type: 'emv',
  display,

  probe: (card) => selectNext(card),

  async read(card, found, options) {
    const applications = await listApplications(card, found);
    const account = new Account(card);
    for (const { aid } of applications.slice(0, MOST_RECORDS)) {
      const fci = await selectListed(card, aid);
      if (!fci) continue;
      await scan(account);
      if (!account.isKnown && options.emvTransaction === true) await transact(card, fci, account);
      break;
    }
    const { maskedNumber, expiryDate } = account;
    return omitEmpty({ type: 'emv', applications, maskedNumber, expiryDate });
  },
};
