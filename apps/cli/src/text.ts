export { decodeTextFile as decodeText, numberedLines } from '@acr3901/codec';
