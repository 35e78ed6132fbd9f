import { concatBytes, fromHex, toHex } from '@acr3901/codec';

/** The blocks of a .DDD file. A tag is the file's id and the kind, such as `050101`. */
export function blocksOf(file: Uint8Array) {
  const blocks: { tag: string; value: Uint8Array }[] = [];
  for (let at = 0; at < file.length; ) {
    const end = at + 5 + file[at + 3] * 256 + file[at + 4];
    blocks.push({ tag: toHex(file.subarray(at, at + 3)), value: file.slice(at + 5, end) });
    at = end;
  }
  return blocks;
}

/** The reverse of `blocksOf`. */
export const fileOf = (blocks: { tag: string; value: Uint8Array }[]) =>
  concatBytes(
    ...blocks.map(({ tag, value }) =>
      concatBytes(fromHex(tag), [value.length >> 8, value.length], value),
    ),
  );
