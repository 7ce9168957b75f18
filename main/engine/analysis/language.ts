/** Tells a model of several languages which one it is reading. */
import type { DependencyModel } from '../dependency/model'

const detectors = new WeakMap<object, (text: string) => string>()

/** Null for a model of one language. */
export async function languageOf({ languages }: DependencyModel, text: string): Promise<string | null> {
  if (!languages) return null
  // The library's tables take a while to load, and most models never need them.
  const { languageDetector } = await import('../text/language-detection')
  const detect = detectors.get(languages) ?? languageDetector(languages.taught)
  detectors.set(languages, detect)
  return detect(text)
}

export async function speaking(
  model: DependencyModel,
  language: string | undefined,
  text: string,
): Promise<DependencyModel> {
  return model.languages?.speaking(language ?? ((await languageOf(model, text)) as string)) ?? model
}
