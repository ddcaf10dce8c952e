/** The entry point of the workers that check and export a file. */
import { checksumJob, structureJob } from '@eic/eicg';
import { serve } from '@eic/parallel';
import { exportJob } from '@eic/writers';

serve([checksumJob, structureJob, exportJob]);
