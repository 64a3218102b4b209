/** The entry point of the GitHub Action. */
import { processIo } from '../cli/terminal/process-io.js';
import { problemsIn } from '../model/problem.js';
import { deploy, rollback } from './deploy.js';
import { drift } from './drift.js';
import { readInputs } from './inputs.js';
import { Job } from './job.js';
import { plan } from './plan.js';
import { verify } from './verify.js';

const job = new Job(processIo());
try {
  const inputs = readInputs(job.env);
  const isOk = await { plan, deploy, rollback, drift, verify }[inputs.command](inputs, job);
  process.exitCode = isOk ? 0 : 1;
} catch (cause) {
  job.annotate(problemsIn(cause));
  process.exitCode = 1;
}
