/** The same cases on every run. MODEL_SEED and MODEL_RUNS explore others. */
export function settings(runs) {
  return { seed: Number(process.env.MODEL_SEED ?? 1), numRuns: Number(process.env.MODEL_RUNS ?? runs) };
}
