import { scatterJob, sortJob } from '@eic/csr';
import { generateJob } from '@eic/generate';
import { parseListsJob, parseNdjsonJob, parseRowsJob } from '@eic/ingest';
import { serve } from '@eic/parallel';

serve([parseRowsJob, parseListsJob, parseNdjsonJob, generateJob, scatterJob, sortJob]);
