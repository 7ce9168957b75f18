import { loadModel, type ModelSource } from '../engine/models/loading'
import type { Model } from '../engine/models/kind'

/** The project's model and the two that Compare may add. */
const MODELS_KEPT = 3
let loaded: { key: string; model: Model }[] = []

export function modelOf(source: ModelSource): Model {
  const entry = loaded.find(({ key }) => key === source.key) ?? { key: source.key, model: loadModel(source) }
  // A newer adaptation of a model takes the older's place.
  const isOutdated = ({ key }: typeof entry): boolean =>
    key.includes('+') && key.split('+')[0] === source.key.split('+')[0]
  loaded = [entry, ...loaded.filter((other) => other !== entry && !(source.adaptation && isOutdated(other)))].slice(
    0,
    MODELS_KEPT,
  )
  return entry.model
}
