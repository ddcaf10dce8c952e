#!/usr/bin/env node
/** `eic`. It only finds the command: each one's code is loaded when it runs. */
import { commandNamed } from './commands.js';

const [name, ...rest] = process.argv.slice(2);
const command = commandNamed(name);
if (command) void command.run(rest);
else void import('./overview.js').then(({ runOverview }) => runOverview(process.argv.slice(2)));
