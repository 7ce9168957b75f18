/** The handlers that tell how the project's own trees use labels and words. */
import type { UsageResponses } from '../../../common/calls/usage'
import type { Handlers } from '../../../common/contract'
import type { ResearchContext } from '../research/research'

export type UsageHandlers = Pick<Handlers, keyof UsageResponses>

export function usageHandlers(context: ResearchContext): UsageHandlers {
  return {
    'project.inventory': ({ field }) => context.current().project.lookup.inventory(field),
  }
}
