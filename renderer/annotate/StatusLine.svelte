<script lang="ts">
  import { doubtSteps, percent } from '../shared/doubt'
  import { fitting } from '../shared/fitting'

  const { message, isBusy, threshold }: { message: string; isBusy: boolean; threshold: number } = $props()
  /** The padding, the light and the gaps. */
  const FIXED_WIDTH = 56

  const legend = $derived([
    ...doubtSteps(threshold).map((step, index) => ({
      mark: `doubt-${index + 1}`,
      text: `${index === 2 ? 'flagged: ' : ''}under ${percent(step)}`,
    })),
    { mark: 'pinned', text: 'pinned' },
    { mark: 'validated', text: 'validated' },
    { mark: 'changed', text: 'just changed' },
  ])
  const widths = $state<number[]>([])
  let [room, messageWidth] = $state([0, 0])
  // The message is never cut. The legend gives way to it, an entry at a time from the end.
  const fits = $derived(
    fitting(
      legend.map((_, index) => ({ width: widths[index] ?? 0, rank: 0 })),
      room - messageWidth - FIXED_WIDTH,
    ),
  )
</script>

<footer bind:clientWidth={room}>
  <span class="light" class:isBusy></span>
  <p role="status" bind:offsetWidth={messageWidth}>{message}</p>
  <ul aria-label="Legend">
    {#each legend as { mark, text }, index (mark)}
      <li class:isLeftOut={!fits[index]} bind:offsetWidth={widths[index]}><span class="swatch {mark}"></span>{text}</li>
    {/each}
  </ul>
</footer>

<style>
  footer,
  ul,
  li {
    display: flex;
    gap: 6px;
    align-items: center;
  }
  footer {
    grid-column: 1 / -1;
    min-height: 28px;
    padding: 0 12px;
    overflow: clip;
    border-top: 1px solid var(--border);
    background: var(--panel);
    color: var(--muted);
    font-size: 12px;
  }
  p {
    flex: none;
    max-width: calc(100% - 24px);
  }
  ul {
    flex: none;
    gap: 0;
    margin-left: auto;
  }
  li {
    padding-left: 14px;
    white-space: nowrap;
  }
  .isLeftOut {
    position: fixed;
    left: 0;
    visibility: hidden;
  }
  .light {
    flex: none;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--border);
  }
  .isBusy {
    background: var(--accent);
    transition: background 0s 150ms;
  }
  .swatch {
    width: 16px;
    height: 11px;
    border-radius: 3px;
  }
  .doubt-1 {
    border: 1px solid var(--doubt-2);
  }
  .pinned {
    border: 2px solid var(--accent);
  }
  .validated {
    background: var(--accent);
  }
  .changed {
    border: 2px dashed var(--changed);
  }
</style>
