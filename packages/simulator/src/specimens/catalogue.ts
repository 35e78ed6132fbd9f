import { toBytes, toHex } from '@acr3901/codec';
import type { SavedCard } from '../card.js';
import { Transmission } from '../iso/transmission.js';
import { invalid, isRecord, Validator } from '../validator.js';
import { belgianId } from './cards/belgian-id.js';
import { emv } from './cards/emv.js';
import { estonianId } from './cards/estonian-id.js';
import { germanEgk } from './cards/german-egk.js';
import { italianCns } from './cards/italian-cns.js';
import { openpgp } from './cards/openpgp.js';
import { piv } from './cards/piv.js';
import { sim } from './cards/sim.js';
import { tachograph } from './cards/tachograph.js';
import { taiwanNhi } from './cards/taiwan-nhi.js';
import { thaiId } from './cards/thai-id.js';
import type { SpecimenFactory } from './kit/factory.js';
import type {
  Specimen,
  SpecimenFields,
  SpecimenOptions,
  SpecimenShapes,
  SpecimenType,
} from './types.js';

type Values = Record<string, unknown>;

const FACTORIES: {
  [Type in SpecimenType]: SpecimenFactory<
    SpecimenShapes[Type]['fields'],
    SpecimenShapes[Type]['options']
  >;
} = {
  'belgian-id': belgianId,
  'estonian-id': estonianId,
  'thai-id': thaiId,
  'italian-cns': italianCns,
  'german-egk': germanEgk,
  'taiwan-nhi': taiwanNhi,
  piv,
  tachograph,
  emv,
  sim,
  openpgp,
};

/** The type ids, as `readCard` gives them. */
export const SPECIMEN_TYPES = Object.keys(FACTORIES) as readonly SpecimenType[];

/** No field lies deeper than in an object in a list. The bound stops at a circular one. */
const MAX_DEPTH = 3;

const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1;

function checkType(type: unknown): void {
  if (SPECIMEN_TYPES.some((known) => known === type)) return;
  throw invalid(
    `There is no specimen ${JSON.stringify(type)}. Choose from ${SPECIMEN_TYPES.join(', ')}.`,
  );
}

/** A private copy without blanks, in which bytes take the form that `convert` gives them. */
function copy(values: Values, convert: (bytes: Uint8Array) => unknown): Values {
  const copyValue = (value: unknown, depth: number): unknown => {
    if (isBytes(value)) return convert(value);
    if (depth > MAX_DEPTH) return value;
    if (Array.isArray(value)) return value.map((item) => copyValue(item, depth + 1));
    if (!isRecord(value) || value instanceof Date) return value;
    const entries = Object.entries(value).map(([name, inner]) => [
      name,
      copyValue(inner, depth + 1),
    ]);
    return Object.fromEntries(entries.filter(([, inner]) => (inner ?? '') !== ''));
  };
  return copyValue(values, 0) as Values;
}

function assemble<Type extends SpecimenType>(
  type: Type,
  givenFields: Values,
  givenOptions: Values,
  savedCells?: Values,
): Specimen<Type> {
  const fields = copy(givenFields, toBytes);
  const options = copy(givenOptions, toBytes);
  const fieldValidator = new Validator<SpecimenShapes[Type]['fields']>(fields, `The ${type} field`);
  const optionValidator = new Validator<SpecimenOptions<Type>>(options, `The ${type} option`);
  const factory: SpecimenFactory<SpecimenShapes[Type]['fields'], SpecimenOptions<Type>> = FACTORIES[
    type
  ];
  const { cells = {}, sparseCells = {}, ...chip } = factory.build(fieldValidator, optionValidator);
  const atr = optionValidator.has('atr') ? optionValidator.bytes('atr', 33) : toBytes(chip.atr);
  fieldValidator.refuseUnknown();
  optionValidator.refuseUnknown();
  const asMade = copy(sparseCells, toHex);
  const sparse = (keep: (name: string) => boolean): typeof cells =>
    Object.fromEntries(Object.entries(sparseCells).filter(([name]) => keep(name)));
  const changed = (): typeof cells => sparse((name) => toHex(sparseCells[name]) !== asMade[name]);
  if (savedCells) {
    const saved = new Validator<Values>(savedCells, `The saved ${type}'s cell`);
    saved.restoreCells({ ...cells, ...sparse((name) => saved.has(name)) });
  }

  const made = { fields: copy(fields, toHex), options: copy(options, toHex) };
  if (typeof fields.photo === 'string') fields.photo = toBytes(fields.photo);
  const transmission = new Transmission(chip.process, { impliedLe: 256, ...chip });
  return {
    type,
    fields: fields as Specimen<Type>['fields'],
    atr,
    drive: chip.drive as Specimen<Type>['drive'],
    exchange: (command) => transmission.exchange(command),
    reset() {
      transmission.reset();
      chip.reset();
    },
    save: () =>
      copy({ model: type, ...made, cells: { ...cells, ...changed() } }, toHex) as SavedCard,
  };
}

/**
 * A simulated card of one of `readCard`'s types. A field or option that the card cannot hold is
 * `INVALID_ARGUMENT`. Each field replaces its default whole, and check digits are not checked. A
 * photo may have 5,118 bytes on a Thai card and 32,767 on a Belgian one.
 * @example new SimulatedReader({ card: createSpecimen('thai-id', { lifetime: true }, { chip: 'old' }) })
 */
export function createSpecimen<Type extends SpecimenType>(
  type: Type,
  fields: SpecimenFields<Type> = {},
  options: SpecimenOptions<Type> = {},
): Specimen<Type> {
  checkType(type);
  if (!isRecord(fields) || !isRecord(options))
    throw invalid("A specimen's fields and options must be objects.");
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  const defaults = FACTORIES[type].defaults(copy(fields, toBytes), options);
  return assemble(type, { ...defaults, ...Object.fromEntries(given) }, options);
}

/**
 * The specimen that `save()` described, freshly powered.
 * @example SimulatedReader.restore(saved, { restoreCard: restoreSpecimen })
 */
export function restoreSpecimen(saved: SavedCard): Specimen {
  checkType(saved?.model);
  const [fields, options, cells] = ['fields', 'options', 'cells'].map((name) => {
    const part = saved[name];
    if (isRecord(part)) return part;
    throw invalid(`The saved ${saved.model} has no ${name}.`);
  });
  return assemble(saved.model as SpecimenType, fields, options, cells);
}
