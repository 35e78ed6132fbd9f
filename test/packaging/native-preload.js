// Loaded with --import. Node loads every native module through process.dlopen.
import { writeSync } from 'node:fs';

const { dlopen } = process;
process.dlopen = (...args) => {
  writeSync(2, `Native module: ${args[1]}\n`);
  return dlopen(...args);
};
