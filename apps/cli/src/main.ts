#!/usr/bin/env node
/** `eic`. It only finds the command: each one's code is loaded when it runs. */
import { COMMANDS } from './commands.js';

const [name, ...rest] = process.argv.slice(2);
if (Object.hasOwn(COMMANDS, name)) await COMMANDS[name].run(rest);
else await (await import('./overview.js')).runOverview(process.argv.slice(2));
