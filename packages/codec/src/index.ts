export { checkInteger, concatBytes, equalBytes, splitBytes, xorChecksum } from './bytes.js';
export {
  CcidAssembler,
  type CcidMessage,
  decodeCcidMessage,
  encodeCcidMessage,
} from './ccid-message.js';
export { decodeFrame, encodeFrame, type Frame, FrameAssembler, fragment } from './frame.js';
export { fromHex, toBytes, toHex } from './hex.js';
export { type HexRowOptions, hexNumber, hexRows, isPrintableAscii, toAscii } from './hex-rows.js';
export { randomBytes } from './random.js';
export { decodeTextFile, numberedLines } from './text-file.js';
export { decodeUtf8, encodeUtf8 } from './utf8.js';
