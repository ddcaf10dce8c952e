import { scatterJob, sortJob } from '@eic/csr';
import { generateJob } from '@eic/generate';
import { parseListsJob, parseRowsJob } from '@eic/ingest';
import { serve } from '@eic/parallel';

serve([parseRowsJob, parseListsJob, generateJob, scatterJob, sortJob]);
