export * from '../../../../../packages/pcsc-bridge/src/vpcd.js';
