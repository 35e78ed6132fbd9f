export * from '../../../../../packages/pcsc-bridge/src/quick-ack.js';
