import { checkInteger, encodeUtf8, toHex } from '@acr3901/codec';
import type { ParsedApdu } from '@acr3901/iso7816';
import { join, lazy, padded } from '../../bytes.js';
import { checkedAtr } from '../../iso/atr.js';
import { type Directory, type File, FileSystem, file } from '../../iso/file-system.js';
import { type Answer, OK, UNKNOWN_INSTRUCTION } from '../../iso/transmission.js';
import { invalid, type Validator } from '../../validator.js';
import { classes, HOLDER, type SpecimenFactory, VALIDITY } from '../kit/factory.js';
import { CURVE_OIDS, type Curve, type RsaKey, rsaKey } from '../kit/keys.js';
import {
  APPLICATIONS,
  ecCertificate,
  ecParty,
  type Party,
  ROLES,
  rsaCertificate,
  rsaRoot,
} from './tachograph-certificates.js';
import { driveOneDay } from './tachograph-driving.js';
import { driverFiles, type Layout, otherFiles } from './tachograph-files.js';
import { type Holder, holder, type TachographFields } from './tachograph-holder.js';

export interface TachographOptions {
  /** Of generation 2, like `curve` and `linkCertificate`. 2 by default. */
  version?: 1 | 2;
  /** P-256 by default. */
  curve?: 'p256' | 'p384' | 'p521' | 'brainpoolP256r1' | 'brainpoolP384r1' | 'brainpoolP512r1';
  /** What file C109 is. By default it is there and holds zeros. */
  linkCertificate?: 'blank' | 'present' | 'absent';
  /** A longer read gives `6700`, as on some cards. 256 by default. */
  longestRead?: number;
  /** With false, only a reset leads from an application back to the master file. */
  selectsMasterFile?: boolean;
}

interface Application extends Directory {
  sign(content: Uint8Array): Uint8Array;
}

const KINDS = ['driver', 'workshop', 'control', 'company'];
const LAST_DOWNLOAD = 0x050e;
/** Ten years, which is twice a real card's life. */
const MOST_DAYS = 3650;
const WRONG_LENGTH: Answer = { sw: 0x6700 };

function firstGeneration(records: File[]): Application {
  const [card, authority] = ['SPECCARD', 'SPECAUTH'].map(
    (reference, i): Party<RsaKey> => ({ reference, key: rsaKey(1024, i) }),
  );
  return {
    name: APPLICATIONS[1],
    children: [
      ...records.map((each) => ({ ...each, shortId: undefined })),
      { id: 0xc100, content: lazy(() => rsaCertificate(card, authority, ROLES.driverCard)) },
      { id: 0xc108, content: lazy(() => rsaCertificate(authority, rsaRoot(), ROLES.authority)) },
    ],
    sign: (content) => card.key.sign('SHA-1', content),
  };
}

function secondGeneration(records: File[], options: Validator<TachographOptions>): Application {
  const curve = options.choice('curve', Object.keys(CURVE_OIDS) as Curve[]);
  const [card, signer, authority, root, formerRoot] = [
    'SPECCARD',
    'SPECSIGN',
    'SPECAUTH',
    'SPECROOT',
    'SPECPAST',
  ].map((reference) => ecParty(curve, reference));
  const certified = (
    id: number,
    shortId: number,
    ...terms: Parameters<typeof ecCertificate>
  ): File => ({
    id,
    shortId,
    content: lazy(() => ecCertificate(...terms)),
  });
  const links = {
    blank: [file(0xc109, new Uint8Array(204), { shortId: 5 })],
    present: [certified(0xc109, 5, root, formerRoot, ROLES.root)],
    absent: [],
  };
  return {
    name: APPLICATIONS[2],
    children: [
      ...records,
      certified(0xc100, 2, card, authority, ROLES.driverCard),
      certified(0xc101, 3, signer, authority, ROLES.driverSigning),
      certified(0xc108, 4, authority, root, ROLES.memberState),
      ...links[options.choice('linkCertificate', ['blank', 'present', 'absent'])],
    ],
    sign: (content) => signer.key.sign(signer.key.digest(content), 'compact'),
  };
}

/** The commands that need no authentication. */
class Commands {
  readonly #files: FileSystem;
  readonly #applications: Application[];
  readonly #longestRead: number;
  readonly #selectsMasterFile: boolean;
  /** The content that PERFORM HASH OF FILE saw. */
  #hashed?: Uint8Array;

  constructor(applications: Application[], options: Validator<TachographOptions>) {
    const chip = [
      file(0x0002, padded(join('00 00000001 0325 01 FF', encodeUtf8('SPECIMEN')), 25)),
      file(0x0005, join('00000001 00000000')),
    ];
    this.#files = new FileSystem({ children: [...chip, ...applications] });
    this.#applications = applications;
    this.#longestRead = options.integer('longestRead', 1, 256) ?? 256;
    this.#selectsMasterFile = options.flag('selectsMasterFile', true);
  }

  reset(): void {
    this.#files.reset();
    this.#hashed = undefined;
  }

  process(command: ParsedApdu): Answer {
    const { cla, ins, p1, p2, le = 0 } = command;
    if (ins === 0x2a) {
      const operation = toHex([cla, p1, p2]);
      if (operation === '809000') return this.#hash();
      return operation === '009E9A' ? this.#sign(le) : { sw: 0x6a86 };
    }
    if (cla !== 0x00) return UNKNOWN_INSTRUCTION;
    if (ins === 0xa4) return this.#select(command);
    if (ins === 0xb0)
      return le > this.#longestRead ? WRONG_LENGTH : this.#files.read(command, 0x6700);
    return ins === 0xd6 ? this.#update(command) : UNKNOWN_INSTRUCTION;
  }

  #select(command: ParsedApdu): Answer {
    const { p1, p2, le } = command;
    if (le) return WRONG_LENGTH;
    const isKnown =
      p1 === 0x02 ||
      p1 === 0x04 ||
      (p1 === 0x00 && this.#selectsMasterFile && toHex(command.data) === '3F00');
    if (!isKnown || p2 !== 0x0c) return { sw: 0x6a86 };
    const answer = this.#files.select(command);
    if (p1 !== 0x02 && answer.sw === OK) this.#hashed = undefined;
    return answer;
  }

  #hash(): Answer {
    const { file: selected } = this.#files;
    if (!selected) return { sw: 0x6986 };
    if (selected.guarded?.()) return { sw: 0x6982 };
    this.#hashed = selected.content().slice();
    return { sw: OK };
  }

  #sign(le: number): Answer {
    const application = this.#applications.find((each) => each === this.#files.directory);
    if (!application || !this.#hashed) return { sw: 0x6985 };
    const data = application.sign(this.#hashed);
    return le === data.length ? { sw: OK, data } : WRONG_LENGTH;
  }

  #update({ p1, p2, data }: ParsedApdu): Answer {
    const { file: selected } = this.#files;
    if (!selected) return { sw: 0x6986 };
    if (selected.id !== LAST_DOWNLOAD) return { sw: 0x6982 };
    const offset = 256 * p1 + p2;
    if (offset + data.length > selected.content().length) return WRONG_LENGTH;
    selected.content().set(data, offset);
    return { sw: OK };
  }
}

export const tachograph: SpecimenFactory<TachographFields, TachographOptions> = {
  defaults: ({ cardKind = 'driver' }) => ({
    cardKind: 'driver',
    generation: 2,
    ...(cardKind === 'driver' && {
      ...HOLDER,
      ...VALIDITY,
      documentNumber: 'SPECIMEN00000100',
      issuingCountry: 'PL',
      issuingAuthority: 'SPECIMEN authority',
      validFromDate: VALIDITY.issueDate,
      givenNames: 'Małgorzata',
      language: 'pl',
      licenceNumber: 'SPECIMEN/0001',
      lastDownloadDate: '2025-08-31',
    }),
  }),

  build(fields, options) {
    const kind = 1 + KINDS.indexOf(fields.choice('cardKind', KINDS));
    const driver: Holder | undefined = kind === 1 ? holder(fields) : undefined;
    const cells: Record<string, Uint8Array> = {};
    const driven: [File[], Layout][] = [];
    const records = (layout: Layout, cell: string): File[] => {
      if (!driver) return otherFiles(kind, layout);
      cells[cell] = driver.lastDownload.slice();
      const files = driverFiles(layout);
      driven.push([files, layout]);
      return [
        ...files,
        file(0x0520, driver.identification, { shortId: 6 }),
        file(LAST_DOWNLOAD, cells[cell], { shortId: 7 }),
        file(0x0521, driver.licence, { shortId: 10 }),
      ];
    };
    const applications = [firstGeneration(records('0000', 'lastDownload1'))];
    if (fields.choice('generation', [2, 1]) === 2) {
      const layout = options.choice('version', [2, 1]) === 2 ? '0101' : '0100';
      applications.push(secondGeneration(records(layout, 'lastDownload2'), options));
    }
    const commands = new Commands(applications, options);
    // The records follow from the count of days, so only that is saved.
    const daysDriven = new Uint8Array(2);
    const days = new DataView(daysDriven.buffer);
    let daysWritten = 0;
    return {
      // It offers T=0 and T=1. Every length is exact, so the answers are the same under both.
      atr: checkedAtr(join('98 96 80 31 FE 45'), encodeUtf8('SPECIMEN')),
      protocol: 1,
      precheck: classes(0x00, 0x80),
      cells,
      sparseCells: { daysDriven },
      drive(count) {
        if (!driver) throw invalid('Only a driver card records driving.');
        const before = days.getUint16(0);
        days.setUint16(0, before + checkInteger('days', count, 0, MOST_DAYS - before));
      },
      process(command) {
        for (; daysWritten < Math.min(days.getUint16(0), MOST_DAYS); daysWritten++) {
          for (const [files, layout] of driven) driveOneDay(files, layout, daysWritten);
        }
        return commands.process(command);
      },
      reset: () => commands.reset(),
    };
  },
};
