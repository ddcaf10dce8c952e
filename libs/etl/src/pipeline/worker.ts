import { applyRoundJob, planRoundJob } from '@eic/hierarchy';
import { serve } from '@eic/parallel';
import { scatterJob } from '../csr/scatter.js';
import { sortJob } from '../csr/sort.js';
import { generateJob } from '../generate/generate.js';
import { parseNdjsonJob } from '../readers/json/record-lines.js';
import { parquetJob } from '../readers/parquet/table.js';
import { parseListsJob } from '../readers/rows/lists.js';
import { parseRowsJob } from '../readers/rows/parse.js';

serve([
  parseRowsJob,
  parseListsJob,
  parseNdjsonJob,
  parquetJob,
  generateJob,
  scatterJob,
  sortJob,
  planRoundJob,
  applyRoundJob,
]);
