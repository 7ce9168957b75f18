const MOST_KEPT = 30_000

/** For a function of a word or a label, which text asks for again and again. Memory stays flat: when full, it starts anew. */
export function memoised<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>()
  return (key) => {
    let value = known.get(key)
    if (value === undefined) {
      if (known.size === MOST_KEPT) known.clear()
      known.set(detached(key), (value = compute(detached(key))))
    }
    return value
  }
}

/** A piece of a string keeps the whole alive, which for a word may be a large stretch of the input. */
const detached = (text: string): string => (text.length < 13 ? text : (JSON.parse(JSON.stringify(text)) as string))

export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined
  return () => (known ??= { value: compute() }).value
}

/** Keeps the result for the last argument, and gives it again for any argument that is alike. */
export function lastOnly<Argument, Value>(
  compute: (argument: Argument) => Value,
  areAlike: (a: Argument, b: Argument) => boolean,
): (argument: Argument) => Value {
  let last: { argument: Argument; value: Value } | undefined
  return (argument) => {
    if (!last || !areAlike(last.argument, argument)) last = { argument, value: compute(argument) }
    return last.value
  }
}

/** Keeps the values that were last asked for, up to a number. */
export class Recent<Value> {
  /** A map lists its keys as they were set, so the first is the one that has waited longest. */
  private readonly known = new Map<string, Value>()

  constructor(private readonly most: number) {}

  get(key: string, compute: () => Value): Value {
    const value = this.known.get(key) ?? compute()
    this.known.delete(key)
    this.known.set(key, value)
    if (this.known.size > this.most) this.forget(this.known.keys().next().value as string)
    return value
  }

  forget(key: string): void {
    this.known.delete(key)
  }
}
