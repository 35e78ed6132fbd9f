import { encodeUtf8 } from '@acr3901/codec';
import { gzipSync } from 'fflate/browser';
import { bigEndian, join, type Part, padded, tlv } from '../../bytes.js';
import { FileSystem, file } from '../../iso/file-system.js';
import type { Validator } from '../../validator.js';
import { codePage } from '../kit/charsets.js';
import { HOLDER, readOnly, type SpecimenFactory } from '../kit/factory.js';

export interface GermanEgkFields {
  personalNumber?: string;
  givenNames?: string;
  surname?: string;
  title?: string;
  namePrefix?: string;
  nameSuffix?: string;
  birthDate?: string;
  sex?: 'male' | 'female' | 'diverse' | 'unspecified';
  address?: {
    street?: string;
    houseNumber?: string;
    addition?: string;
    postalCode?: string;
    city?: string;
    country?: string;
  };
  postBox?: { number?: string; postalCode?: string; city?: string; country?: string };
  coverageStart?: string;
  coverageEnd?: string;
  insurer?: { id?: string; name?: string; country?: string };
  insuredType?: string;
  documentNumber?: string;
}

export interface GermanEgkOptions {
  /** 5.2 by default. Documents of 5.1 have another namespace, and a prefix on every element. */
  schema?: '5.2' | '5.1';
  /** A copy of the protected data follows the insurance data, as on older cards. */
  protectedCopy?: boolean;
}

type Fields = Validator<GermanEgkFields>;
type Schema = '5.2' | '5.1';
/** An element's name, then its text or its children. One with nothing in it is left out. */
type Element = [name: string, ...content: (string | Element)[]];

const LATIN9 = codePage('ISO-8859-15');
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function text<Shape>(entries: Validator<Shape>, name: keyof Shape & string, room = 45): string {
  entries.encoded(name, LATIN9, room);
  return entries.matching(name, /^[ -~\u00a0-\uffff]*$/, 'free of control characters, as XML is');
}

function zipped([root, ...content]: Element, schema: Schema): Uint8Array {
  const [prefix, declaration, namespace] =
    schema === '5.2' ? ['', 'xmlns', 'vsdm/vsd/v5.2'] : ['vsd:', 'xmlns:vsd', 'vsds/v5.1'];
  const write = (node: string | Element): string => {
    if (typeof node === 'string') return node.replace(/[&<>"]/g, (special) => ENTITIES[special]);
    const [name, ...children] = node;
    const inner = children.map(write).join('');
    return inner && `<${prefix}${name}>${inner}</${prefix}${name}>`;
  };
  const xml = [
    '<?xml version="1.0" encoding="ISO-8859-15" standalone="yes"?>\n',
    `<${prefix}${root} CDM_VERSION="${schema}.0" ${declaration}="http://ws.gematik.de/fa/${namespace}">`,
    ...content.map(write),
    `</${prefix}${root}>`,
  ];
  return gzipSync(LATIN9.encode(xml.join('')) as Uint8Array, { mtime: 0, level: 9 });
}

function personalData(fields: Fields): Element {
  const [address, postBox] = [fields.group('address'), fields.group('postBox')];
  const place = (where: Validator<{ postalCode?: string; city?: string }>): Element[] => [
    ['Postleitzahl', text(where, 'postalCode', 10)],
    ['Ort', text(where, 'city', 40)],
  ];
  const country = (where: Validator<{ country?: string }>): Element => [
    'Land',
    ['Wohnsitzlaendercode', text(where, 'country', 3)],
  ];
  const sex = fields.coded('sex', { male: 'M', female: 'W', diverse: 'D', unspecified: 'X' });
  const person: Element = [
    'Person',
    ['Geburtsdatum', fields.dateAs('birthDate', 'YYYYMMDD', { partial: true })],
    ['Vorname', text(fields, 'givenNames')],
    ['Nachname', text(fields, 'surname')],
    ['Geschlecht', sex ?? ''],
    ['Vorsatzwort', text(fields, 'namePrefix', 20)],
    ['Namenszusatz', text(fields, 'nameSuffix', 20)],
    ['Titel', text(fields, 'title', 20)],
    [
      'PostfachAdresse',
      ...place(postBox),
      ['Postfach', text(postBox, 'number', 8)],
      country(postBox),
    ],
    [
      'StrassenAdresse',
      ...place(address),
      country(address),
      ['Strasse', text(address, 'street', 46)],
      ['Hausnummer', text(address, 'houseNumber', 9)],
      ['Anschriftenzusatz', text(address, 'addition', 40)],
    ],
  ];
  const id: Element = ['Versicherten_ID', text(fields, 'personalNumber', 10)];
  return ['UC_PersoenlicheVersichertendatenXML', ['Versicherter', id, person]];
}

function insuranceData(fields: Fields): Element {
  const insurer = fields.group('insurer');
  const named = (id: string, country: string, name: string): Element[] => [
    ['Kostentraegerkennung', id],
    ['Kostentraegerlaendercode', country],
    ['Name', name],
  ];
  const cover: Element = [
    'Versicherungsschutz',
    ['Beginn', fields.dateAs('coverageStart', 'YYYYMMDD')],
    ['Ende', fields.dateAs('coverageEnd', 'YYYYMMDD')],
    [
      'Kostentraeger',
      ...named(insurer.digits('id', 9), text(insurer, 'country', 3), text(insurer, 'name')),
      // It repeats the insurer's element names, and is not the insurer.
      ['AbrechnenderKostentraeger', ...named('888888888', 'D', 'SPECIMEN Abrechnung')],
    ],
  ];
  const kind: Element = ['ZusatzinfosGKV', ['Versichertenart', text(fields, 'insuredType', 1)]];
  return ['UC_AllgemeineVersicherungsdatenXML', ['Versicherter', cover, ['Zusatzinfos', kind]]];
}

/** The first and last offset of each part, then the parts. */
function withOffsets(data: Uint8Array, copy?: Uint8Array): Uint8Array {
  const span = (start: number, { length }: Uint8Array): Part =>
    join(bigEndian(start, 2), bigEndian(start + length - 1, 2));
  return join(span(8, data), copy ? span(8 + data.length, copy) : '0000 0000', data, copy ?? '');
}

export const germanEgk: SpecimenFactory<GermanEgkFields, GermanEgkOptions> = {
  defaults: () => ({
    ...HOLDER,
    personalNumber: 'X000000000',
    // ISO 8859-15 has the Ž where Latin-1 has an accent.
    givenNames: 'Käthe Živa',
    sex: 'female',
    address: {
      street: 'Musterstraße',
      houseNumber: '1',
      postalCode: '00000',
      city: 'Musterstadt',
      country: 'D',
    },
    coverageStart: '2025-01-01',
    insurer: { id: '999999999', name: 'SPECIMEN Krankenkasse', country: 'D' },
    insuredType: '1',
    documentNumber: '80276000000000000001',
  }),

  build(fields, options) {
    const schema = options.choice('schema', ['5.2', '5.1']);
    const personal = zipped(personalData(fields), schema);
    const guarded = zipped(
      ['UC_GeschuetzteVersichertendatenXML', ['Zuzahlungsstatus', ['Status', '0']]],
      schema,
    );
    const insurance = withOffsets(
      zipped(insuranceData(fields), schema),
      options.flag('protectedCopy') ? guarded : undefined,
    );
    const withLength = (data: Uint8Array): Uint8Array => join(bigEndian(data.length, 2), data);
    const status = join(
      encodeUtf8('020250101000000'),
      schema === '5.2' ? '0050020000' : '0050010000',
    );
    fields.require('documentNumber');
    const health = [
      file(0xd001, padded(fields.fit('address', withLength(personal), 850), 850), { shortId: 1 }),
      file(0xd002, padded(insurance, 1250), { shortId: 2 }),
      file(0xd003, padded(withLength(guarded), 600), { shortId: 3, guarded: () => true }),
      file(0xd00c, padded(status, 25), { shortId: 12 }),
    ];
    const files = new FileSystem({
      name: 'D2 76 00 01 44 80 00',
      children: [
        file(0x2f02, tlv(0x5a, fields.digits('documentNumber', 20)), { shortId: 2 }),
        { name: 'D2 76 00 00 01 02', children: health },
      ],
    });
    return { atr: '3B D3 96 FF 81 B1 FE 45 1F 07 80 81 05 2D', protocol: 1, ...readOnly(files) };
  },
};
