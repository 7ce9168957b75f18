/** Choosing and importing models. */
import { UserError } from '../../common/errors'
import { app } from './app.svelte'
import { pickFiles, toUpload } from './files'

export function chooseModel(): void {
  const fitting = app.state?.models.filter(({ trees }) => trees === app.state?.project?.trees) ?? []
  app.ask({
    title: 'Model for this project',
    choices: [
      ...fitting.map(({ name, title, isBuiltIn, isEmpty }) => ({
        value: name,
        title,
        hint: isEmpty ? 'none: it grows from your trees' : isBuiltIn ? 'built in' : undefined,
      })),
      { value: '', title: 'From a file…', hint: 'a trained model, or a grammar in NLTK’s form' },
    ],
    answer: (name) => void (name ? useModel(name) : importModel('use')),
  })
}

export function useModel(name: string): Promise<boolean> {
  return app.attempt('Loading the model…', () => app.client.call('model.use', { name }))
}

export async function importModel(then: 'use' | 'keep'): Promise<void> {
  const load = (file: File, normalise: boolean): Promise<boolean> =>
    app.attempt('Loading the model…', async () => {
      try {
        const name = await app.client.call('model.import', { file: await toUpload(file), normalise })
        if (then === 'use') await app.client.call('model.use', { name })
      } catch (error) {
        if (!(error instanceof UserError) || error.remedy !== 'normalise') throw error
        app.notify({
          tone: 'error',
          text: error.message,
          offer: { title: `Normalise and ${then} it`, run: () => void load(file, true) },
        })
      }
    })
  for (const file of await pickFiles(false)) await load(file, false)
}
