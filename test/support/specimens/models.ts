// Cards that answer from a plain description of their files, so that a test can give any bytes.
import { createHash } from 'node:crypto';
import { concatBytes, fromHex, toHex } from '@acr3901/codec';
import { encodeTlv, parseApdu } from '@acr3901/iso7816';

const bytesOf = (file) =>
  typeof file === 'string'
    ? fromHex(file)
    : ArrayBuffer.isView(file)
      ? file
      : new Uint8Array(file.length);
const answer = (data, sw = 0x9000) => concatBytes(data, [sw >> 8, sw & 0xff]);
const status = (sw) => answer([], sw);
const NOT_FOUND = 0x6a82;

/** READ BINARY as ISO cards do it: a short last block, and 6B00 at the end. */
function readBinary(file, { p1, p2, le }) {
  if (file === undefined) return 0x6986;
  const offset = p1 & 0x80 ? p2 : p1 * 256 + p2;
  const content = bytesOf(file);
  return offset < content.length ? content.subarray(offset, offset + le) : 0x6b00;
}

/** A card whose SELECT commands, in hex without Le, lead to the files that `paths` names. */
function fileCard(files, paths, shortIds = {}) {
  let selected: string | undefined;
  return (apdu, hex) => {
    if (apdu.ins === 0xa4) {
      const path = paths(hex.slice(4, 10 + apdu.data.length * 2));
      if (path === undefined || (path && !(path in files))) return NOT_FOUND;
      selected = path;
      return 0x9000;
    }
    if (apdu.ins !== 0xb0) return 0x6d00;
    if (apdu.p1 & 0x80) selected = shortIds[apdu.p1 & 0x1f];
    return readBinary(files[selected], apdu);
  };
}

function thai({ files, atr }) {
  let waiting: Uint8Array;
  return ({ ins, p1, p2, data }) => {
    if (ins === 0xa4) return toHex(data) === 'A000000054480001' ? 0x610a : NOT_FOUND;
    if (ins === 0xc0) return p2 === Number(atr.startsWith('3B67')) ? waiting : 0x6a86;
    waiting = bytesOf(files.memory).slice(p1 * 256 + p2, p1 * 256 + p2 + data[1]);
    return 0x6100 + waiting.length;
  };
}

const taiwan =
  ({ files }) =>
  ({ ins, data }) => {
    if (ins === 0xca) return bytesOf(files.basic);
    return toHex(data) === 'D1580000010000000000000000001100' ? 0x9000 : NOT_FOUND;
  };

function estonian({ files }) {
  const directory = Object.keys(files)[0].slice(0, 4);
  const above =
    directory === '5000'
      ? ['040C10A000000077010800070000FE00000100', '010C025000']
      : ['040C0CA000000063504B43532D3135', '080C02DFDD'];
  return fileCard(files, (select) => {
    if (select.startsWith('020C02')) return `${directory}/${select.slice(6)}`;
    return above.includes(select) ? '' : undefined;
  });
}

const belgian = ({ files }) =>
  fileCard(files, (select) => select.replace(/^080C063F00(....)/, '$1/'));

const egk = ({ files }) =>
  fileCard(files, (select) => (select === '040C06D27600000102' ? '' : undefined), {
    1: 'HCA/D001',
    2: 'HCA/D002',
  });

const italian = ({ files }) => fileCard(files, (select) => select.replace(/^080004(....)/, '$1/'));

function piv({ card }) {
  const objects = { ...card.objects };
  const tags = { '9A': '5FC105', '9C': '5FC10A', '9D': '5FC10B', '9E': '5FC101' };
  for (const [slot, { certificate }] of Object.entries(card.slots ?? {})) {
    const value = encodeTlv([
      { tag: 0x70, value: certificate },
      { tag: 0x71, value: '00' },
      { tag: 0xfe, value: '' },
    ]);
    objects[tags[slot]] = encodeTlv([{ tag: 0x53, value }]);
  }
  return ({ ins, p2, data }) => {
    if (ins === 0xa4)
      return toHex(data).startsWith('A000000308') ? fromHex(card.select) : NOT_FOUND;
    if (ins === 0x20) return p2 === card.pinReference ? 0x63c0 + card.tries : 0x6a88;
    const object = objects[toHex(data.subarray(2))];
    return object === undefined ? NOT_FOUND : bytesOf(object);
  };
}

const SHORT_IDS = (
  '- 0501 C100 C101 C108 C109 0520 050E - - 0521 - 0502 0503 0504 0505 0506 0507 0508 0522 0523 ' +
  '0524 0525 0526 0527 0528 0529 0530'
).split(' ');

/** In place of a signature, the model gives the file's SHAKE digest of that size. */
export const mockSignature = (content, outputLength) =>
  new Uint8Array(createHash('shake128', { outputLength }).update(content).digest());

function tachograph({ card }) {
  const { files, selectMf, pastEnd, shortIds = true, longestRead = 256 } = card;
  let [directory, selected, hashed] = ['mf', undefined, undefined];
  const enter = (name) => {
    if (!files[name]) return NOT_FOUND;
    [directory, selected, hashed] = [name, undefined, undefined];
    return 0x9000;
  };
  const select = (id) => {
    if (!(id in files[directory])) return NOT_FOUND;
    selected = id;
    return 0x9000;
  };
  return ({ ins, p1, p2, data, le }) => {
    const name = toHex(data);
    if (ins === 0xa4 && p1 === 0) return selectMf && name === '3F00' ? enter('mf') : 0x6a86;
    if (ins === 0xa4 && p1 === 2) return select(name);
    if (ins === 0xa4)
      return le ? 0x6700 : enter({ FF544143484F: 'gen1', FF534D524454: 'gen2' }[name]);
    if (ins === 0xb0 && p1 & 0x80) {
      if (directory !== 'gen2' || !shortIds) return 0x6a86;
      if (select(SHORT_IDS[p1 & 0x1f]) === NOT_FOUND) return NOT_FOUND;
    }
    if (ins === 0x2a && p1 === 0x9e) return hashed ? mockSignature(hashed, le) : 0x6985;
    if (!selected) return 0x6986;
    const content = bytesOf(files[directory][selected]);
    if (ins === 0x2a) hashed = content;
    if (ins === 0xd6) files[directory][selected] = name;
    if (ins !== 0xb0) return 0x9000;
    const offset = p1 & 0x80 ? p2 : p1 * 256 + p2;
    if (offset >= content.length) return 0x6b00;
    if (le > longestRead) return 0x6700;
    if (offset + le <= content.length) return content.subarray(offset, offset + le);
    return pastEnd === '67' ? 0x6700 : 0x6c00 + content.length - offset;
  };
}

function emv({ card }) {
  let [selected, started] = [undefined, false];
  return ({ ins, p1, p2, data }) => {
    if (ins === 0xa4) {
      const from = p2 === 2 ? card.applications.indexOf(selected) + 1 : 0;
      const found = card.applications.slice(from).find(({ name }) => name.startsWith(toHex(data)));
      if (p1 !== 4 || !found) return NOT_FOUND;
      [selected, started] = [found, false];
      return { data: fromHex(found.fci), sw: found.blocked ? 0x6283 : 0x9000 };
    }
    if (ins === 0xa8) {
      started = Boolean(selected.gpo) && data[1] === (selected.pdolLength ?? 0);
      return started ? fromHex(selected.gpo) : 0x6985;
    }
    if (ins !== 0xb2) return 0x6d00;
    if (selected.needsGpo && !started) return 0x6985;
    const file = selected.records?.[p2 >> 3];
    return file ? (file[p1] ? fromHex(file[p1]) : 0x6a83) : NOT_FOUND;
  };
}

function sim({ card }) {
  let [directory, selected] = ['', undefined];
  return (apdu) => {
    const { cla, ins, p1, data } = apdu;
    const [done, absent, guarded] =
      cla === 0xa0 ? [0x9f0f, 0x9404, 0x9804] : [0x9000, NOT_FOUND, 0x6982];
    const name = toHex(data);
    if (!card.classes.includes(cla)) return 0x6e00;
    if (ins === 0xb2) return selected[p1 - 1] ? fromHex(selected[p1 - 1]) : 0x6a83;
    if (ins === 0xb0) {
      const isImsi = selected === card.files[`${directory}6F07`];
      return isImsi && card.pinEnabled ? guarded : readBinary(selected, apdu);
    }
    if (p1 === 4) {
      if (!(card.wholeName ? card.usim === name : card.usim?.startsWith(name))) return absent;
      directory = '7FFF';
    } else if (name === '3F00' || name === '7F20') directory = name === '3F00' ? '' : name;
    else {
      if (p1 === 8) directory = '';
      if (!card.files[directory + name]) return absent;
      selected = card.files[directory + name];
    }
    return done;
  };
}

const openpgp =
  ({ card }) =>
  ({ ins, p1, p2, data }) => {
    if (ins === 0xa4) return toHex(data) === 'D27600012401' ? 0x9000 : NOT_FOUND;
    const object = card.objects[toHex([p1, p2])];
    return object === undefined ? 0x6a88 : fromHex(object);
  };

const MODELS = {
  'belgian-id': belgian,
  'estonian-id': estonian,
  'thai-id': thai,
  'italian-cns': italian,
  'german-egk': egk,
  'taiwan-nhi': taiwan,
  piv,
  tachograph,
  emv,
  sim,
  openpgp,
};

/** A card for a simulated reader that is a channel too. `seen` holds its commands in hex. */
export function modelCard(description) {
  const { type, atr, protocol = 1 } = description;
  let respond = MODELS[type](description);
  let waiting = { data: new Uint8Array(), sw: 0 };
  const seen: string[] = [];

  const announce = () => 0x6100 + (Math.min(waiting.data.length, 256) & 0xff);
  function fetch(le) {
    const piece = waiting.data.subarray(0, le);
    waiting.data = waiting.data.subarray(le);
    return answer(piece, waiting.data.length > 0 ? announce() : waiting.sw);
  }

  return {
    atr: atr === undefined ? undefined : fromHex(atr),
    protocol,
    seen,
    restart() {
      respond = MODELS[type](description);
    },
    async exchange(command) {
      const apdu = parseApdu(command);
      seen.push(toHex(command));
      if (apdu.ins === 0xc0 && waiting.data.length > 0) return fetch(apdu.le);
      waiting.data = new Uint8Array();
      const result = respond(apdu, toHex(command));
      if (typeof result === 'number') return status(result);
      const reply = result.sw ? result : { data: result, sw: 0x9000 };
      const { length } = reply.data;
      if (protocol === 0 && apdu.data.length === 0 && length > 0 && length < apdu.le) {
        return status(0x6c00 + length);
      }
      waiting = { ...reply };
      return protocol === 0 && apdu.data.length > 0 && length > 0 ? status(announce()) : fetch(256);
    },
  };
}
