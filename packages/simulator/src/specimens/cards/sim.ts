import { fromHex, splitBytes } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { bigEndian, join, padded, startsWith, tlv } from '../../bytes.js';
import { plainAtr } from '../../iso/atr.js';
import { type File, FileSystem, file, MASTER_FILE, recordFile } from '../../iso/file-system.js';
import { type Answer, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import type { Validator } from '../../validator.js';
import { type Applet, classes, type SpecimenFactory } from '../kit/factory.js';
import { Pin, pinBlock } from '../kit/pin.js';
import { encodeName } from './sim-text.js';

export interface SimFields {
  /** A `'gsm'` card speaks class `A0`, unless the option `uicc` is set. */
  application?: 'usim' | 'gsm';
  iccid?: string;
  providerName?: string;
  imsi?: string;
  /** The IMSI can be read only after the PIN, 1234. */
  pinRequired?: boolean;
}

export interface SimOptions {
  /** For a `'gsm'` card: it speaks class `00`, but holds no USIM. */
  uicc?: boolean;
  /** For a USIM: with false, it answers only to its whole name, which file 2F00 lists. */
  partialName?: boolean;
}

type Commands = Pick<Applet, 'process' | 'precheck' | 'more'>;

const USIM = 'A0 00 00 00 87 10 02 FF FF FF FF 89 00 00 01 00';
const APPLICATION_LIST = 0x2f00;
const RECORD_SIZE = 38;
/** In the network 001-01, which is kept for tests. */
const TEST_IMSI = '001010123456789';

/** What class A0 says in place of each ISO status. */
const GSM_STATUS: Record<number, number> = {
  0x6a82: 0x9404,
  0x6982: 0x9804,
  0x6983: 0x9840,
  0x6986: 0x9400,
  0x6b00: 0x9402,
};

const swapped = (digits: string, size: number): Uint8Array =>
  fromHex(digits.padEnd(2 * size, 'F').replace(/(.)(.)/g, '$2$1'));

function subscriberFiles(fields: Validator<SimFields>, isLocked: () => boolean): File[] {
  const imsi =
    fields.matching('imsi', /^\d{6,15}$/, '6 to 15 digits') || (isLocked() ? TEST_IMSI : '');
  const used = (imsi.length + 2) >> 1;
  const identity = imsi
    ? join([used], swapped(`${imsi.length % 2 ? 9 : 1}${imsi}`, 8))
    : swapped('', 9);
  const name = fields.fit('providerName', encodeName(fields.text('providerName'), 16), 16);
  return [
    file(0x6f07, identity, { guarded: isLocked }),
    ...(name.length ? [file(0x6f46, join('00', padded(name, 16, 0xff)))] : []),
  ];
}

function uiccCommands(files: FileSystem, pin: Pin, partialName: boolean): Commands {
  return {
    precheck: classes(0x00),
    process(command) {
      const { ins, p1, p2, data } = command;
      if (ins === 0xb0) return files.read(command);
      if (ins === 0xb2) return files.record(command);
      if (ins === 0x20) return { sw: p2 === 0x01 ? pin.verify(data) : 0x6a88 };
      if (ins !== 0xa4) return UNKNOWN_INSTRUCTION;
      const meansUsim =
        partialName && p1 === 0x04 && data.length >= 7 && startsWith(fromHex(USIM), data);
      return files.select(meansUsim ? { ...command, data: fromHex(USIM) } : command);
    },
  };
}

function gsmCommands(files: FileSystem, pin: Pin, pinRequired: boolean): Commands {
  function description(): Uint8Array {
    const { file: selected, directory } = files;
    if (selected) {
      const access = selected.guarded ? '14' : '04';
      return join(
        '0000',
        bigEndian(selected.content().length, 2),
        bigEndian(selected.id, 2),
        '04 00',
        access,
        'FF 44 01 02 00 00',
      );
    }
    const id = directory.id ?? MASTER_FILE;
    const counts = [
      pinRequired ? 0x11 : 0x91,
      0,
      directory.children.length,
      2,
      0,
      0x80 | pin.counter[0],
    ];
    return join(
      '0000 0000',
      bigEndian(id, 2),
      id === MASTER_FILE ? '01' : '02',
      '00 00 00 00 00 09',
      counts,
      '8A 00 00',
    );
  }
  function run(command: ParsedApdu): Answer {
    const { ins, p1, p2, data } = command;
    if (ins === 0xb0) return files.read(command, 0x6700);
    if (ins === 0x20) {
      if (p2 !== 0x01 || data.length !== 8) return { sw: 0x6700 };
      const sw = pin.verify(data);
      return { sw: sw >> 8 === 0x63 ? 0x6982 : sw };
    }
    if (ins !== 0xa4) return UNKNOWN_INSTRUCTION;
    if (p1 !== 0 || p2 !== 0 || data.length !== 2) return { sw: 0x6700 };
    const { sw } = files.select({ ...command, p2: 0x0c });
    return sw === OK ? { sw, data: description() } : { sw };
  }
  return {
    more: 0x9f,
    precheck: classes(0xa0),
    process(command) {
      const { sw, data } = run(command);
      return { sw: GSM_STATUS[sw] ?? sw, data };
    },
  };
}

export const sim: SpecimenFactory<SimFields, SimOptions> = {
  defaults: ({ pinRequired }) => ({
    application: 'usim',
    iccid: '8900101000000000017',
    providerName: 'SPECIMEN',
    imsi: pinRequired ? undefined : TEST_IMSI,
    pinRequired: false,
  }),

  build(fields, options) {
    const isUsim = fields.choice('application', ['usim', 'gsm']) === 'usim';
    const pinRequired = fields.flag('pinRequired');
    const pin = new Pin(pinBlock('1234'));
    const children = subscriberFiles(fields, () => pinRequired && !pin.verified);
    const iccid = fields.matching('iccid', /^[\dA-F]{1,20}$/, 'at most 20 digits');
    const listed = isUsim ? tlv(0x61, tlv(0x4f, USIM), tlv(0x50, '55 53 49 4D')) : join();
    const isUicc = isUsim || options.flag('uicc');
    const files = new FileSystem({
      children: [
        file(0x2fe2, swapped(iccid, 10)),
        ...(isUicc
          ? [
              recordFile(
                APPLICATION_LIST,
                splitBytes(padded(listed, 2 * RECORD_SIZE, 0xff), RECORD_SIZE),
              ),
            ]
          : []),
        isUsim ? { name: USIM, children } : { id: 0x7f20, children },
      ],
    });
    return {
      atr: plainAtr(0, 'SPECIMEN'),
      protocol: 0,
      cells: { pinAttemptsLeft: pin.counter },
      reset() {
        files.reset();
        pin.verified = false;
      },
      ...(isUicc
        ? uiccCommands(files, pin, isUsim && options.flag('partialName', true))
        : gsmCommands(files, pin, pinRequired)),
    };
  },
};
