import { checksumJob, structureJob } from '@eic/eicg';
import { serve } from '@eic/parallel';
import { exportJob } from '../export/job.js';
import * as batchJobs from './batch-jobs.js';
import * as jobs from './jobs.js';

serve([checksumJob, structureJob, exportJob, ...Object.values(jobs), ...Object.values(batchJobs)]);
