/**
 * Maps a stream with up to `width` items under way, in input order. A result comes out as soon as it is ready, even
 * while the next item has not been typed yet, and results before a failure of the input come out before the failure.
 */
export async function* mapInOrder<Item, Result>(
  items: AsyncIterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const iterator = items[Symbol.asyncIterator]()
  const pending: Promise<IteratorResult<Result, undefined>>[] = []
  const startNext = (): void => {
    const next = iterator
      .next()
      .then(async (item) =>
        item.done ? ({ done: true, value: undefined } as const) : { value: await work(item.value) },
      )
    // Its failure is thrown in its turn, below.
    next.catch(() => {})
    pending.push(next)
  }
  while (pending.length < width) startNext()
  for (let next = await pending.shift(); next && !next.done; next = await pending.shift()) {
    yield next.value
    startNext()
  }
}
