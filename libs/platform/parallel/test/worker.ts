import { serve } from '../src/serve.js';
import * as jobs from './jobs.js';

serve(Object.values(jobs));
