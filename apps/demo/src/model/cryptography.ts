// Everything that needs curves or trust anchors. Only `loadCryptography` may import it.
export { describeChecks, openSigner, verifyCard } from '@acr3901/cards';
export { downloadDriverCard } from './tachograph.js';
