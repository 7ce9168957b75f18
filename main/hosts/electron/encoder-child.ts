import { utilityProcess } from 'electron'
import type { StartChild } from '../../workers/encoder/child'

/** A packaged app cannot run as Node, so it starts its encoder as a utility process. Those end with the app. */
export const startUtilityChild: StartChild = (script, { onAnswer, onEnd }) => {
  const child = utilityProcess.fork(script, [], { serviceName: 'Treesure encoder' })
  child.on('message', onAnswer).on('exit', onEnd)
  return { ask: (question) => child.postMessage(question), setBusy: () => {}, stop: () => child.kill() }
}
