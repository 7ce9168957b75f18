<script lang="ts">
  import { untrack } from 'svelte'
  import { app } from './app.svelte'
  import type { Choice, Question } from './question'
  import Sheet from './Sheet.svelte'

  const MOST_SHOWN = 200

  const { question }: { question: Question } = $props()
  let typed = $state(untrack(() => question.initial ?? ''))
  let active = $state(0)
  let all = $state.raw(untrack(() => question.choices))
  void untrack(() => question.more)?.then((more) => {
    const byValue = Object.fromEntries([...all, ...more].reverse().map((choice) => [` ${choice.value}`, choice]))
    all = [...all, ...more].filter((choice) => byValue[` ${choice.value}`] === choice)
  })

  /** An exact match comes first, then the choices that start with the typed text, then those that contain it. */
  const listed = $derived.by((): Choice[] => {
    if (question.complete) return question.complete(typed).slice(0, MOST_SHOWN)
    const whole = typed.trim()
    const done = question.separator ? whole.slice(0, whole.lastIndexOf(question.separator) + 1) : ''
    const query = whole.slice(done.length)
    const rank = ({ title }: Choice): number => {
      const at = title.toLowerCase().indexOf(query.toLowerCase())
      if (title === query) return 0
      return at < 0 ? Infinity : at > 0 ? 3 : title.length === query.length ? 1 : 2
    }
    const fitting = all.filter(
      (choice) => rank(choice) < Infinity && !(done && choice.value.includes(question.separator ?? '')),
    )
    const ranked = fitting.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_SHOWN)
    const matching = done
      ? ranked.map((choice) => ({ ...choice, value: done + choice.value, title: done + choice.title }))
      : ranked
    if (!question.describeTyped || whole === '' || matching[0]?.title === whole) return matching
    const own = { value: whole, title: whole, hint: question.describeTyped(whole) }
    return !question.typedFirst && matching.length > 0 && rank(matching[0]) <= 2
      ? [...matching, own]
      : [own, ...matching]
  })

  let found = $state.raw<Choice[]>([])
  const choices = $derived([...listed, ...found])
  $effect(() => {
    const asked = typed.trim()
    found = []
    if (asked)
      void question.search?.(asked).then(
        (answer) => asked === typed.trim() && (found = answer),
        () => {},
      )
  })

  function choose(choice: Choice | undefined): void {
    if (!choice) return
    if (choice.isPartial) return void ([typed, active] = [choice.value, 0])
    const { answer } = question
    app.sheet = null
    answer(choice.value)
  }

  function onkeydown(event: KeyboardEvent): void {
    // Tab completes a list's item, and leaves the sheet open for the next.
    if (event.key === 'Tab' && question.separator && !event.shiftKey) {
      event.preventDefault()
      const choice = choices[active + Number(!question.complete && choices[active]?.value === typed)] ?? choices[active]
      if (choice) typed = choice.value + (question.complete && !choice.isPartial ? question.separator : '')
      active = 0
    }
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (event.isComposing || (!step && event.key !== 'Enter')) return
    event.preventDefault()
    event.stopPropagation()
    if (!step) choose(choices[active])
    else if (choices.length > 0) active = (active + step + choices.length) % choices.length
  }
</script>

<Sheet title={question.title} width={460} isLight>
  <input
    type="text"
    role="combobox"
    aria-label={question.title}
    aria-expanded="true"
    aria-controls="choices"
    aria-activedescendant="choice-{active}"
    autocomplete="off"
    spellcheck="false"
    dir="auto"
    bind:value={typed}
    onfocus={({ currentTarget: input }) => input.setSelectionRange(question.appends ? typed.length : 0, typed.length)}
    oninput={() => (active = 0)}
    {onkeydown}
  />
  <ul id="choices" role="listbox" aria-label="Choices" onmousedown={(event) => event.preventDefault()}>
    {#each choices as choice, index (index)}
      <!-- svelte-ignore a11y_click_events_have_key_events -->
      <li
        id="choice-{index}"
        role="option"
        aria-selected={index === active}
        onclick={() => choose(choice)}
        {@attach (item) => void (index === active && item.scrollIntoView({ block: 'nearest' }))}
      >
        <span class="clipped">{choice.title}</span>
        {#if choice.hint}<span class="muted number clipped">{choice.hint}</span>{/if}
        {#if choice.keys}<kbd>{choice.keys}</kbd>{/if}
      </li>
    {:else}
      <li class="muted" role="presentation">{typed ? 'Nothing matches.' : 'Type, then press Enter.'}</li>
    {/each}
  </ul>
  {#if question.advice}<p class="muted">{question.advice}</p>{/if}
</Sheet>

<style>
  ul {
    max-height: 280px;
    overflow-y: auto;
  }
  li {
    display: flex;
    gap: 12px;
    align-items: center;
    justify-content: space-between;
    padding: 5px 10px;
    border-radius: 6px;
    cursor: pointer;
  }
  li span:first-child {
    flex: none;
    max-width: 100%;
  }
  li[role='option']:hover {
    background: var(--hover);
  }
  li[role='option'][aria-selected='true'] {
    background: var(--accent-soft);
  }
</style>
