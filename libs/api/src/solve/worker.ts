import { checksumJob } from '@eic/eicg';
import { serve } from '@eic/parallel';
import * as jobs from './jobs.js';

serve([checksumJob, ...Object.values(jobs)]);
