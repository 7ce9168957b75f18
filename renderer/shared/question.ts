export interface Choice {
  value: string
  title: string
  hint?: string
  keys?: string
  /** Choosing it only types its value, for the user to go on from. */
  isPartial?: boolean
}

/** A list to choose from by typing. */
export interface Question {
  title: string
  choices: Choice[]
  /** Further choices, which may come after the sheet has opened. */
  more?: Promise<Choice[]>
  /** Looks up choices for what has been typed, where there are too many to list. They come last. */
  search?(typed: string): Promise<Choice[]>
  /** Gives all the choices for what has been typed, where matching their titles will not do. */
  complete?(typed: string): Choice[]
  /** Stands under the choices. */
  advice?: string
  initial?: string
  /** Typing goes on from the initial text, instead of replacing it. */
  appends?: boolean
  /** The answer is a list, and the choices complete its last item. */
  separator?: string
  /** If this is given, the typed text is offered as a choice too, with the hint that this returns. */
  describeTyped?(typed: string): string
  /** Puts the typed text first, ahead of the choices that start with it. */
  typedFirst?: boolean
  answer(value: string): void
}
