import { fromHex, toHex } from '@acr3901/codec';
import { findTlv, type ParsedApdu, parseTlv } from '@acr3901/iso7816';
import { join, startsWith, tlv } from '../../bytes.js';
import { plainAtr } from '../../iso/atr.js';
import { type Answer, NOT_FOUND, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import { classes, type SpecimenFactory, VALIDITY } from '../kit/factory.js';
import { Pin, pinBlock } from '../kit/pin.js';
import { chuid, type PivFields, SLOTS, type Slot, slots } from './piv-objects.js';

export interface PivOptions {
  /** 1 by default. */
  protocol?: 0 | 1;
  /** Six to eight characters; "123456" by default. */
  pin?: string;
  /** Six to eight characters; "12345678" by default. */
  puk?: string;
  /** The slots whose certificates are gzipped: 9C by default. */
  compressed?: ('9A' | '9C' | '9D' | '9E')[];
  /** A `'yubikey-neo'` has no discovery object, and tells the attempts left as `630x`. */
  chip?: 'standard' | 'yubikey-neo';
}

interface Contents {
  slots: Slot[];
  /** The answers to GET DATA, by tag. */
  objects: Map<string, () => Uint8Array>;
  pin: Pin;
  puk: Pin;
  pinReference: number;
  isNeo: boolean;
}

const AID = 'A0 00 00 03 08 00 00 10 00 01 00';
const BAD_DATA: Answer = { sw: 0x6a80 };
const NOTHING: Uint8Array = new Uint8Array();
/** More than a request to sign with the largest key. */
const MAX_CHAIN = 1024;

/** The value to sign in a dynamic authentication template. */
function challengeIn(template: Uint8Array): Uint8Array | undefined {
  try {
    const parts = findTlv(parseTlv(template), 0x7c)?.children ?? [];
    return findTlv(parts, 0x82) && findTlv(parts, 0x81)?.value;
  } catch {
    return undefined;
  }
}

/** The PIV application, for one power cycle. */
class Session {
  readonly #card: Contents;
  #selected = false;
  #chain = NOTHING;
  /** Whether the last command was a VERIFY with the right PIN, which slot 9C insists on. */
  #justVerified = false;

  constructor(card: Contents) {
    this.#card = card;
    card.pin.verified = false;
  }

  process(command: ParsedApdu): Answer {
    const [chain, justVerified] = [this.#chain, this.#justVerified];
    this.#chain = NOTHING;
    this.#justVerified = false;
    if (command.ins === 0xa4) return this.#select(command);
    if (!this.#selected) return UNKNOWN_INSTRUCTION;
    if (command.ins === 0xcb) return this.#getData(command);
    if (command.ins === 0x20) return this.#verify(command);
    if (command.ins === 0x24 || command.ins === 0x2c) return this.#replacePin(command);
    if (command.ins !== 0x87) return UNKNOWN_INSTRUCTION;
    const data = join(chain, command.data);
    if (data.length > MAX_CHAIN) return { sw: 0x6700 };
    if (command.cla === 0x00) return this.#sign({ ...command, data }, justVerified);
    this.#chain = data;
    this.#justVerified = justVerified;
    return { sw: OK };
  }

  #select({ p1, data }: ParsedApdu): Answer {
    if (p1 !== 0x04 || data.length < 5 || !startsWith(fromHex(AID), data)) {
      // As on many cards, even a SELECT that fails costs the verified PIN.
      this.#card.pin.verified = false;
      return NOT_FOUND;
    }
    this.#selected = true;
    return {
      sw: OK,
      data: tlv(0x61, tlv(0x4f, '00 00 10 00 01 00'), tlv(0x79, tlv(0x4f, 'A0 00 00 03 08'))),
    };
  }

  #getData({ p1, p2, data }: ParsedApdu): Answer {
    if (p1 !== 0x3f || p2 !== 0xff) return { sw: 0x6a86 };
    if (data[0] !== 0x5c || data[1] !== data.length - 2) return BAD_DATA;
    const object = this.#card.objects.get(toHex(data.subarray(2)));
    return object ? { sw: OK, data: object() } : NOT_FOUND;
  }

  #verify({ p1, p2, data }: ParsedApdu): Answer {
    const { pin, pinReference, isNeo } = this.#card;
    if (p2 !== pinReference) return { sw: 0x6a88 };
    if (p1 === 0xff && !isNeo) {
      pin.verified = false;
      return { sw: OK };
    }
    if (p1 !== 0x00) return { sw: 0x6a86 };
    const sw = pin.verify(data);
    this.#justVerified = sw === OK && data.length > 0;
    return this.#verdict(sw);
  }

  /** CHANGE REFERENCE DATA, and RESET RETRY COUNTER, which only the application's PIN has. */
  #replacePin({ ins, p1, p2, data }: ParsedApdu): Answer {
    const { pin, puk, pinReference } = this.#card;
    if (p2 !== pinReference || (ins === 0x2c && p2 !== 0x80)) return { sw: 0x6a88 };
    if (p1 !== 0x00) return { sw: 0x6a86 };
    if (data.length !== 16 || data.subarray(8, 14).includes(0xff)) return BAD_DATA;
    return this.#verdict(pin.replace(data, ins === 0x2c ? puk : pin));
  }

  #verdict(sw: number): Answer {
    return { sw: this.#card.isNeo && sw >> 8 === 0x63 ? sw & 0xff0f : sw };
  }

  #sign({ p1, p2, data }: ParsedApdu, justVerified: boolean): Answer {
    const slot = this.#card.slots.find(({ name }) => name === toHex([p2]));
    if (slot?.algorithm !== p1) return { sw: 0x6a86 };
    const allowed =
      slot.name === '9C' ? justVerified : slot.name === '9E' || this.#card.pin.verified;
    if (!allowed) return { sw: 0x6982 };
    const { key } = slot;
    const input = challengeIn(data) ?? NOTHING;
    // The card neither hashes nor pads, and takes only an input of the key's own size.
    const signature =
      'rsaPrivate' in key
        ? key.rsaPrivate(input)
        : input.length === key.size && key.sign(input, 'der');
    return signature ? { sw: OK, data: tlv(0x7c, tlv(0x82, signature)) } : BAD_DATA;
  }
}

export const piv: SpecimenFactory<PivFields, PivOptions> = {
  defaults({ fascn }) {
    const { expiryDate } = VALIDITY;
    return {
      documentNumber: fascn ? undefined : '00000001123456',
      guid: '53504543-494d-454e-8000-000000000001',
      expiryDate,
      pinReference: 128,
      pinAttemptsLeft: 3,
      certificates: [
        { slot: '9A', keyAlgorithm: 'rsa2048', commonName: 'Alex SPECIMEN', expiryDate },
        { slot: '9C', keyAlgorithm: 'p256', commonName: 'Alex SPECIMEN', expiryDate },
        { slot: '9D', keyAlgorithm: 'rsa2048', commonName: 'Alex SPECIMEN', expiryDate },
        { slot: '9E', keyAlgorithm: 'p256', expiryDate },
      ],
    };
  },

  build(fields, options) {
    const isNeo = options.choice('chip', ['standard', 'yubikey-neo']) === 'yubikey-neo';
    const pinReference = fields.choice('pinReference', isNeo ? [128] : [128, 0]);
    const code = (name: 'pin' | 'puk', usual: string): Uint8Array =>
      pinBlock(options.matching(name, /^[ -~]{6,8}$/, 'six to eight ASCII characters') || usual);
    const pin = new Pin(code('pin', '123456'), fields.integer('pinAttemptsLeft', 0, 15));
    const puk = new Pin(code('puk', '12345678'));
    const filled = slots(fields, options.choices('compressed', SLOTS, ['9C']));

    const objects = new Map(filled.map(({ tag, content }) => [tag, () => tlv(0x53, content())]));
    const identifier = chuid(fields);
    if (identifier) objects.set('5FC102', () => tlv(0x53, identifier));
    const policy = pinReference === 0 ? '60 20' : '40 00';
    if (!isNeo) objects.set('7E', () => tlv(0x7e, tlv(0x4f, AID), tlv(0x5f2f, policy)));

    const contents = { slots: filled, objects, pin, puk, pinReference, isNeo };
    const protocol = options.choice('protocol', [1, 0]);
    let session = new Session(contents);
    return {
      atr: plainAtr(protocol, 'SPECIMEN'),
      protocol,
      precheck: classes(0x00, 0x10),
      cells: { pinAttemptsLeft: pin.counter },
      sparseCells: { pin: pin.stored, ...puk.cells('puk') },
      process: (command) => session.process(command),
      reset() {
        session = new Session(contents);
      },
    };
  },
};
