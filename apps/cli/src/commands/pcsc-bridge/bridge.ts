export * from '../../../../../packages/pcsc-bridge/src/bridge.js';
