<script lang="ts">
  import { LESSONS } from '../../common/lessons'
  import type { Action } from '../shared/actions'
  import ActionButton from '../shared/ActionButton.svelte'
  import { lesson } from './lesson.svelte'
  import PictureView from './PictureView.svelte'

  const { action, isProjected }: { action(id: string): Action; isProjected: boolean } = $props()
  const { frame, error } = $derived(lesson)
  const place = $derived(`${lesson.name} ${frame?.step}`)
  let answer = $derived(place && '')

  function onsubmit(event: Event): void {
    event.preventDefault()
    if (frame?.verdict?.isRight) lesson.move(1)
    else lesson.submit(answer)
  }
</script>

<main class:isProjected aria-busy={lesson.isBusy}>
  <div class="words">
    <h1>{LESSONS[lesson.name].title}</h1>
    {#if error}<p class="bad" role="alert">{error}</p>{:else}<p role="status">{frame?.caption}</p>{/if}
    {#if frame?.question && !error}
      <form class="row" {onsubmit}>
        <input type="text" aria-label="Your answer" placeholder={frame.question} bind:value={answer} />
        <button class="primary">{frame.verdict?.isRight ? 'Go on' : 'Check'}</button>
      </form>
      {#if frame.verdict}
        <p role="alert" class={frame.verdict.isRight ? 'good' : 'bad'}>
          <b>{frame.verdict.isRight ? 'Right.' : 'Not yet.'}</b>
          {frame.verdict.reasons.join(' ')}
        </p>
      {/if}
    {/if}
  </div>
  <div class="picture" class:isStale={error}>
    {#if frame}
      <PictureView
        picture={frame.picture}
        label="Picture"
        zoom={isProjected ? 3 : 1.5}
        onchoose={(value) => (frame.choices === 'step' ? lesson.go(Number(value)) : lesson.submit(value))}
      />
    {/if}
  </div>
  <footer class="row">
    <ActionButton action={action('lesson-back')} label="Back" showKey />
    <ActionButton action={action('lesson-next')} label="Next" look="primary" showKey />
    <ActionButton action={action('lesson-play')} label={lesson.isPlaying ? 'Pause' : 'Play'} showKey />
    <input
      class="space"
      type="range"
      aria-label="Step"
      min="0"
      max={(frame?.steps ?? 1) - 1}
      value={frame?.step ?? 0}
      oninput={({ currentTarget }) => lesson.go(currentTarget.valueAsNumber)}
    />
    {#if frame}<span class="number muted">Step {frame.step + 1} of {frame.steps}</span>{/if}
    {#if frame?.offer}
      {@const { title, field, value } = frame.offer}
      <button onclick={() => lesson.change(field, value)}>{title}</button>
    {/if}
  </footer>
</main>

<style>
  main {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    gap: 8px;
    padding: 16px 20px 10px;
  }
  .words {
    display: grid;
    gap: 0.3em;
    align-content: start;
    min-height: 6.2em;
    font-size: 16px;
  }
  .isProjected .words {
    font-size: clamp(18px, 1.8vw, 36px);
  }
  h1 {
    font-size: 1.15em;
  }
  form input {
    width: 24em;
  }
  .good {
    color: var(--enhanced);
  }
  .bad {
    color: var(--danger);
  }
  .picture {
    display: flex;
    justify-content: center;
  }
  .isStale {
    opacity: 0.25;
  }
  footer {
    white-space: nowrap;
  }
</style>
