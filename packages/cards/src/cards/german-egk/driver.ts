import { decodeUtf8 } from '@acr3901/codec';
import { Acr3901Error, type ApduChannel } from '@acr3901/types';
import { createSinglebyteDecoder } from '@exodus/bytes/single-byte.js';
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import type { CardDriver } from '../../card-driver.js';
import { isAccepted, transmitOptional, transmitRaw } from '../../commands.js';
import {
  bigEndian,
  latin1,
  lookUp,
  malformed,
  omitEmpty,
  parseYearFirst,
  type Sex,
} from '../../fields.js';
import { inflate } from '../../formats/inflate.js';
import { readFile } from '../../read-file.js';
import { isNotOffered } from '../../status.js';
import { display, type GermanEgk, type GermanPlace } from './data.js';

/** A file whose header says where its gzipped XML lies. */
interface DocumentFile {
  name: string;
  shortId: number;
  span(header: Uint8Array): [start: number, end: number];
}

const wordAt = (bytes: Uint8Array, at: number): number => bigEndian(bytes.subarray(at, at + 2));

const PERSONAL: DocumentFile = {
  name: 'personal data (PD, D001)',
  shortId: 1,
  span: (header) => [2, 2 + wordAt(header, 0)],
};

/** A copy of the protected data may follow the span. It is never unpacked. */
const INSURANCE: DocumentFile = {
  name: 'insurance data (VD, D002)',
  shortId: 2,
  span: (header) => [wordAt(header, 0), wordAt(header, 2) + 1],
};

const SEXES: Record<string, Sex> = { M: 'male', W: 'female', D: 'diverse', X: 'unspecified' };

/** The billing insurer repeats the names of the insurer's own elements. */
const IGNORED = 'AbrechnenderKostentraeger';
const DEEPEST = 16;
const GZIP = 0x1f8b;
const BLOCKED = 0x6283;

/** The gzipped XML of a file. */
async function readDocument(card: ApduChannel, file: DocumentFile): Promise<Uint8Array> {
  const { name, shortId, span } = file;
  const content = await readFile(card, name, { shortId, length: (start) => span(start)[1] });
  const [start, end] = span(content);
  if (start >= end || end > content.length) throw malformed(name, 'its header does not fit it');
  if (wordAt(content, start) !== GZIP) throw malformed(name, 'it holds no compressed data');
  return content.subarray(start, end);
}

/** While the insurer rewrites the documents, and after that broke off, they may disagree. */
async function refuseUnfinishedUpdate(card: ApduChannel): Promise<void> {
  const file = 'update status (D00C)';
  const status = await transmitOptional(card, 'READ BINARY', file, '00 B0 8C 00 01', isNotOffered);
  const flag = status ? latin1(status).charAt(0) : '0';
  if (flag === '0') return;
  if (flag !== '1') throw malformed(file, 'it starts with neither 0 nor 1');
  throw new Acr3901Error('PROTOCOL', `The card's ${file} says that an update is unfinished.`, {
    file,
    reason: 'unfinished-update',
    remedy: "Its data cannot be trusted until a practice's online check has updated it again.",
  });
}

function blocked(): Acr3901Error {
  return new Acr3901Error('CARD_STATUS', 'This German health card is blocked, and shows nothing.', {
    sw: BLOCKED,
    reason: 'blocked',
    remedy: 'Ask the holder for a newer card, or ask the insurer.',
  });
}

function parseDocument({ name }: DocumentFile, packed: Uint8Array): XmlElement | undefined {
  const bytes = inflate(name, packed);
  const xml = createSinglebyteDecoder('iso-8859-15', true)(bytes);
  const saysUtf8 = /^<\?xml[^>]{0,40}encoding=["']utf-8/i.test(xml);
  try {
    return parseXml(saysUtf8 ? decodeUtf8(bytes) : xml).root ?? undefined;
  } catch {
    // Not as a cause: the parser quotes the text.
    throw malformed(name, 'it is not well-formed XML');
  }
}

/** The first element below `parent` with this local name. Prefixes differ between schemas. */
function find(parent: XmlElement | undefined, name: string, depth = 0): XmlElement | undefined {
  for (const child of parent?.children ?? []) {
    if (!(child instanceof XmlElement)) continue;
    const local = child.name.slice(child.name.indexOf(':') + 1);
    if (local === name) return child;
    const found = local !== IGNORED && depth < DEEPEST && find(child, name, depth + 1);
    if (found) return found;
  }
  return undefined;
}

function text(parent: XmlElement | undefined, name: string): string | undefined {
  const parts = find(parent, name)?.children.filter((child) => !(child instanceof XmlElement));
  return parts
    ?.map((part) => ('text' in part ? part.text : ''))
    .join('')
    .trim();
}

const place = (address: XmlElement | undefined): GermanPlace => ({
  postalCode: text(address, 'Postleitzahl'),
  city: text(address, 'Ort'),
  country: text(address, 'Wohnsitzlaendercode'),
});

export const germanEgk: CardDriver<GermanEgk, Uint8Array | 'blocked'> = {
  type: 'german-egk',
  display,

  // Most of these cards share their interface bytes, with doctors' and signature cards too.
  guess: ({ atr = '' }) => (/^3BD...FF81B1FE451F/.test(atr) ? 'likely' : undefined),

  async probe(card) {
    const { sw } = await transmitRaw(card, '00 A4 04 0C 06 D2 76 00 00 01 02');
    if (sw === BLOCKED) return 'blocked';
    return isAccepted(sw) && readDocument(card, PERSONAL);
  },

  async read(card, found) {
    if (found === 'blocked') throw blocked();
    await refuseUnfinishedUpdate(card);
    const person = parseDocument(PERSONAL, found);
    const insurance = parseDocument(INSURANCE, await readDocument(card, INSURANCE));
    const address = find(person, 'StrassenAdresse');
    const postBox = find(person, 'PostfachAdresse');
    const coverage = find(insurance, 'Versicherungsschutz');
    const insurer = find(insurance, 'Kostentraeger');
    return omitEmpty({
      type: 'german-egk',
      personalNumber: text(person, 'Versicherten_ID'),
      title: text(person, 'Titel'),
      givenNames: text(person, 'Vorname'),
      nameSuffix: text(person, 'Namenszusatz'),
      namePrefix: text(person, 'Vorsatzwort'),
      surname: text(person, 'Nachname'),
      birthDate: parseYearFirst(text(person, 'Geburtsdatum')),
      sex: lookUp(SEXES, text(person, 'Geschlecht')),
      address: omitEmpty({
        street: text(address, 'Strasse'),
        houseNumber: text(address, 'Hausnummer'),
        addition: text(address, 'Anschriftenzusatz'),
        ...place(address),
      }),
      postBox: omitEmpty({ number: text(postBox, 'Postfach'), ...place(postBox) }),
      insurer: omitEmpty({
        name: text(insurer, 'Name'),
        id: text(insurer, 'Kostentraegerkennung'),
        country: text(insurer, 'Kostentraegerlaendercode'),
      }),
      insuredType: text(insurance, 'Versichertenart'),
      coverageStart: parseYearFirst(text(coverage, 'Beginn')),
      coverageEnd: parseYearFirst(text(coverage, 'Ende')),
    });
  },
};
