import type { Random } from '@acr3901-internal/testing/random';

export const ROUTES = ['bluetooth', 'short', 'extended', 'tpdu'] as const;
/**
 * By mode. The radio and the bus check, number and order their packets, so a real link can only hold
 * one up, or lose it in a system's buffers. `damage` gets past those checks.
 */
export const PACKET_FAULTS = {
  real: ['lost', 'late'],
  damage: ['lost', 'late', 'doubled', 'damaged', 'damaged twice'],
} as const;
export const CHANNELS = ['command', 'reply', 'status'] as const;
/** What may happen at any moment. */
export const DISTURBANCES = [
  'link loss',
  'removal',
  'swap',
  'sleep',
  'abort',
  'close',
  'key change',
  'battery change',
  'time extension',
  'refusal',
  'plain reply',
  'hardware error',
] as const;
/** What may happen to one operation. */
export const OPERATION_FAULTS = [
  'slow card',
  'mute card',
  'slow connect',
  'failed connect',
  'slow close',
  'slow read',
  'T=1 block lost',
  'T=1 block damaged',
] as const;

export type Mode = keyof typeof PACKET_FAULTS;
export type PacketFault = (typeof PACKET_FAULTS)[Mode][number];
export type Channel = (typeof CHANNELS)[number];
export type Disturbance = (typeof DISTURBANCES)[number];
export type OperationFault = (typeof OPERATION_FAULTS)[number];
export type Plan = ReturnType<typeof drawPlan>;

/** The settings of one schedule. Each has few kinds of fault, so that none drowns the others. */
export function drawPlan(random: Random, mode: Mode) {
  const some = <Kind>(kinds: readonly Kind[]): Kind[] => kinds.filter(() => random.chance(0.35));
  const route = random.chance(0.25) ? 'bluetooth' : random.pick(ROUTES);
  const bluetooth = route === 'bluetooth';
  const unfit: Disturbance[] = bluetooth
    ? ['hardware error']
    : ['sleep', 'key change', 'battery change', 'plain reply'];
  return {
    route,
    reconnect: random.chance(0.85),
    wrongKey: bluetooth && random.chance(0.02),
    /** The caller's own ledger allows every attempt, which leaves only the `Reader`'s own bounds. */
    lenientLedger: random.chance(0.5),
    timeout: random.pick([100, 300, 1000]),
    packetDelay: bluetooth ? random.pick([0, 0, 0, 3]) : 0,
    /** The milliseconds that a packet takes. The longest exchange must fit the shortest time-out. */
    latency: random.pick([0, 1, 3]),
    burst: random.chance(0.3),
    wtx: random.pick([0, 0, 2]),
    users: random.between(1, 4),
    /** The share of signals that fire soon after their call is made. */
    abortRate: random.pick([0, 0.1, 0.4]),
    packetFaults: some<PacketFault>(PACKET_FAULTS[mode]),
    packetRate: random.pick([0.005, 0.02, 0.06]),
    disturbances: some(DISTURBANCES).filter((kind) => !unfit.includes(kind)),
    disturbanceRate: random.pick([0.003, 0.01, 0.03]),
    operationFaults: some(OPERATION_FAULTS),
  };
}
