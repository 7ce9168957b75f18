import { envelopeSchema, requestSchemas, type Call, type Reply, type Request } from '../../common/contract'
import { toFailure, UserError } from '../../common/errors'
import { LIMITS } from '../../common/limits'
import { describeIssue } from '../../common/schemas'
import type { Workbench } from './workbench'

export interface Connection {
  receive(message: unknown): Promise<void>
  close(): void
}

/** Serves one window over any transport. Nothing reaches a handler that its schema has not passed. */
export function connect(workbench: Workbench, send: (message: string) => void): Connection {
  const reply = (message: Reply): void => send(JSON.stringify(message))
  return {
    close: workbench.subscribe((event) => reply({ event })),
    async receive(message) {
      const request = readEnvelope(message)
      if (!request) return
      try {
        if (String(message).length > LIMITS.requestBytes)
          throw new UserError(`The request is larger than the limit of ${LIMITS.requestBytes >> 20} MB.`)
        reply({ id: request.id, result: await dispatch(workbench, request) })
      } catch (error) {
        const failure = toFailure(error)
        if (failure.kind === 'bug') console.error(error)
        reply({ id: request.id, failure })
      }
    },
  }
}

/** Null for a message that has no id to answer. */
function readEnvelope(message: unknown): Request | null {
  try {
    return envelopeSchema.parse(JSON.parse(String(message)))
  } catch {
    return null
  }
}

function dispatch(workbench: Workbench, { call, params }: Request): unknown {
  if (!Object.hasOwn(requestSchemas, call)) throw new UserError(`There is no call “${call}”.`)
  const checked = requestSchemas[call as Call].safeParse(params)
  if (!checked.success) throw new UserError(`Refused ${call}: ${describeIssue(checked.error)}`)
  return workbench.handlers[call as Call](checked.data as never)
}
