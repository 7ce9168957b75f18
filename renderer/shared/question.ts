export interface Choice {
  value: string
  title: string
  hint?: string
  keys?: string
}

/** A list to choose from by typing. */
export interface Question {
  title: string
  choices: Choice[]
  /** Further choices, which may come after the sheet has opened. */
  more?: Promise<Choice[]>
  initial?: string
  /** Typing goes on from the initial text, instead of replacing it. */
  appends?: boolean
  /** The answer is a list, and the choices complete its last item. */
  separator?: string
  /** Makes what was typed a choice of its own, by giving its hint. */
  describeTyped?(typed: string): string
  /** Puts that choice before the ones that only begin with it. */
  typedFirst?: boolean
  answer(value: string): void
}
