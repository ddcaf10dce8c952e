import { scatterJob, sortJob } from '@eic/csr';
import { generateJob } from '@eic/generate';
import { parseRowsJob } from '@eic/ingest';
import { serve } from '@eic/parallel';

serve([parseRowsJob, generateJob, scatterJob, sortJob]);
