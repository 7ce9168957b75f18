import { afterEach, expect, test, vi } from 'vitest'
import { Lanes } from '../../main/workers/lanes'

afterEach(() => vi.useRealTimers())

function lanesOf(threads) {
  const lanes = new Lanes(threads)
  const join = (lane?) => {
    const turn = { lane, thread: null, start: (thread) => (turn.thread = thread) }
    lanes.join(turn)
    return turn
  }
  return { lanes, join }
}

test.each([2, 3])(
  'of %i threads, work behind takes only the last, so an edit starts at once on the first',
  (threads) => {
    const { join } = lanesOf(threads)
    const turns = [join('behind'), join('behind'), join('front')]
    expect(turns.map(({ thread }) => thread)).toEqual([threads - 1, null, 0])
  },
)

test('a thread that comes free goes to the open sentence first, and to work behind last', () => {
  const { lanes, join } = lanesOf(1)
  const [first, behind, plain, front] = [join(), join('behind'), join(), join('front')]
  const threads = () => [front, plain, behind].map(({ thread }) => thread)
  lanes.leave(first)
  expect(threads()).toEqual([0, null, null])
  lanes.leave(front)
  expect(threads()).toEqual([0, 0, null])
  lanes.leave(plain)
  expect(threads()).toEqual([0, 0, 0])
})

test('an edit waits for the thread that has its sentence prepared, unless the cancelled job there does not stop', () => {
  vi.useFakeTimers()
  const { lanes, join } = lanesOf(2)
  const first = join('front')
  expect(lanes.giveUp(first)).toBe(true)
  const second = join('front')
  expect(second.thread).toBeNull()
  lanes.leave(first)
  expect(second.thread).toBe(0)
  lanes.giveUp(second)
  const third = join('front')
  vi.runAllTimers()
  expect(third.thread).toBe(1)
})

test('a job that leaves while it waits never starts', () => {
  const { lanes, join } = lanesOf(1)
  const [running, waiting] = [join(), join()]
  expect(lanes.giveUp(waiting)).toBe(false)
  lanes.leave(waiting)
  lanes.leave(running)
  expect(waiting.thread).toBeNull()
})
