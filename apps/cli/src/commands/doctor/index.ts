import type { Command } from 'commander';
import { version } from '../../../package.json';
import type { Context } from '../../context.js';

export function define(command: Command, context: Context): void {
  command.description('print the versions that a bug report needs').action(() => {
    const seen = `acr3901 ${version}, Node ${process.versions.node}, ${process.platform} ${process.arch}`;
    context.result({ machine: [{ id: 'versions', status: 'ok', seen }] }, [seen]);
  });
}
