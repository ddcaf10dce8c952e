/** `npm run bench -- [suite…]`: prints Markdown tables. Every comparison is between runs that took turns. */
import { cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { wholeNumber } from '@eic/eic/internal';
import { argumentParser } from '@eic/terminal';
import { Bench } from './context.js';
import type { SuiteOptions } from './context.js';
import { accessSuite } from './suites/access.js';
import { awkwardSuite } from './suites/awkward.js';
import { balanceSuite } from './suites/balance.js';
import { betweennessSuite } from './suites/betweenness.js';
import { browserSuite } from './suites/browser.js';
import { budgetSuite } from './suites/budget.js';
import { centralitySuite } from './suites/centrality.js';
import { changesSuite } from './suites/changes.js';
import { columnsSuite } from './suites/columns.js';
import { contractionSuite } from './suites/contraction.js';
import { convertSuite } from './suites/convert.js';
import { decimalRoadsSuite } from './suites/decimal-roads.js';
import { diameterSuite } from './suites/diameter.js';
import { firstAnswerSuite } from './suites/first-answer.js';
import { formatsSuite } from './suites/formats.js';
import { librariesSuite } from './suites/libraries.js';
import { outputSuite } from './suites/output.js';
import { peersSuite } from './suites/peers.js';
import { placesSuite } from './suites/places.js';
import { queriesSuite } from './suites/queries.js';
import { ranksSuite } from './suites/ranks.js';
import { roadsSuite } from './suites/roads.js';
import { scalingSuite } from './suites/scaling.js';
import { streetsSuite } from './suites/streets.js';
import { threadsSuite } from './suites/threads.js';
import { unweightedSuite } from './suites/unweighted.js';

const SUITES: Record<string, (bench: Bench) => Promise<void>> = {
  peers: peersSuite,
  unweighted: unweightedSuite,
  first: firstAnswerSuite,
  roads: roadsSuite,
  'decimal-roads': decimalRoadsSuite,
  centrality: centralitySuite,
  betweenness: betweennessSuite,
  access: accessSuite,
  changes: changesSuite,
  contraction: contractionSuite,
  diameter: diameterSuite,
  libraries: librariesSuite,
  threads: threadsSuite,
  balance: balanceSuite,
  ranks: ranksSuite,
  awkward: awkwardSuite,
  output: outputSuite,
  queries: queriesSuite,
  browser: browserSuite,
  scaling: scalingSuite,
  convert: convertSuite,
  formats: formatsSuite,
  streets: streetsSuite,
  places: placesSuite,
  columns: columnsSuite,
  budget: budgetSuite,
};

await new Command('npm run bench --')
  .addArgument(
    new Argument('[suite...]', 'what to measure (default: everything)').choices(Object.keys(SUITES)),
  )
  .option('--gapbs <folder>', "where GAPBS's sssp, bfs and converter are")
  .option('--road <file>', 'a real road graph with integer weights')
  .option('--city <file>', 'a larger one, which also gets one-way streets and decimal weights')
  .option('--coordinates <file>', "the city's, as DIMACS, with which ngraph.path guides its searches")
  .option('--unweighted <file...>', 'real graphs without weights')
  .option('--extract <file>', 'an extract of OpenStreetMap, as PBF')
  .option('--routingkit <program>', 'tools/bench/peers/routingkit_driver.cpp, built against RoutingKit')
  .option('--before <folder>', 'a built checkout of an earlier eic')
  .option('--python <program>', 'a Python that has SciPy, DuckDB and pyarrow', '/usr/bin/python3')
  .option('--networkit <program>', 'a Python that has NetworKit')
  .option('--mpiexec <program>', "MPICH's or Open MPI's launcher", 'mpiexec')
  .option('--data <folder>', 'where generated graphs are kept between runs', 'bench-data')
  .option('--threads <n>', 'for eic and its peers', argumentParser(wholeNumber(1)), 2)
  .option('--rounds <n>', 'samples of each figure', argumentParser(wholeNumber(1)), 9)
  .option(
    '--shrink <n>',
    'lower every scale by n, to try the benchmark out',
    argumentParser(wholeNumber(0)),
    0,
  )
  .action(async (names: string[], options: SuiteOptions) => {
    console.log(
      `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, ${options.threads} threads.`,
    );
    console.log('Figures are medians, with the least and the most in brackets.');
    if (options.shrink > 0)
      console.log(`Every scale is lowered by ${options.shrink}: the bars do not apply.`);
    for (const name of names.length > 0 ? names : Object.keys(SUITES)) await SUITES[name](new Bench(options));
  })
  .parseAsync();
