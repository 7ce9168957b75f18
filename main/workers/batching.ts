import type { Job, JobName, JobRunner, JobTypes } from './jobs'

export const SENTENCES_PER_BATCH = 16

interface Waiting {
  input: unknown
  resolve(result: never): void
  reject(error: unknown): void
}

/**
 * Sends one model's sentences to the threads several at a time, and as JSON, which crosses quicker than objects do. To hand
 * over each sentence alone would cost as much as to parse it.
 */
export function batching(runner: JobRunner): JobRunner {
  let open: Waiting[] | null = null
  const send = (batch: Waiting[], { name, model }: Job<'parseConstituents' | 'parseDependencies'>): void => {
    if (open !== batch) return
    open = null
    runner
      .run({ name: 'parseMany', model, input: { name, inputs: JSON.stringify(batch.map(({ input }) => input)) } })
      .then(
        (results) => (JSON.parse(results) as never[]).forEach((result, index) => batch[index].resolve(result)),
        (error: unknown) => batch.forEach(({ reject }) => reject(error)),
      )
  }
  return {
    close: () => runner.close(),
    run<Name extends JobName>(job: Job<Name>): Promise<JobTypes[Name]['result']> {
      if (job.name !== 'parseConstituents' && job.name !== 'parseDependencies') return runner.run(job)
      return new Promise((resolve, reject) => {
        const batch = (open ??= [])
        const flush = (): void => send(batch, job as Parameters<typeof send>[1])
        // Input that comes slowly is not kept waiting for a full batch.
        if (batch.push({ input: job.input, resolve, reject }) === 1) setImmediate(flush)
        if (batch.length === SENTENCES_PER_BATCH) flush()
      })
    },
  }
}
