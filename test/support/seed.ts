import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.ACR3901_TEST_SEED ?? 3901) });
