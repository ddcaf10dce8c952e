import { serve } from '../src/index.js';
import * as jobs from './jobs.js';

serve(Object.values(jobs));
