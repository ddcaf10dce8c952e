import { convertFile } from '@eic/eic/internal';
import { defineCommand, runCommand, size } from '@eic/terminal';
import { sayBuilt } from '../built.js';

const convert = defineCommand({
  name: 'convert',
  description: 'Read a graph and write it as .eicg, ready to be searched.',
  arguments: [
    [
      '<input>',
      'a graph, plain, compressed or in an archive, or a folder of Parquet parts; - for standard input',
    ],
    ['<output>', 'the .eicg file, compressed if named .zst or .gz; - for standard output'],
  ],
  examples: ['eic convert road.gr road.eicg', 'cat road.gr | eic convert - - | eic solve -'],
  async run([input, output], options, reporter) {
    const report = await convertFile(input, output, options);
    if (report.format === 'eicg')
      reporter.say(`eicg: ${size(report.bytes)} copied, with only the compression changed`);
    else sayBuilt(reporter, report.format, report);
    await reporter.writeStats(report);
  },
});

export const run = (args: string[]): Promise<void> => runCommand(convert, args);
