<script lang="ts">
  import { percent } from '../shared/doubt'

  interface Props {
    key?: string
    label?: string
    text?: string
    /** More lines under the first. */
    further?: { label: string; text: string }[]
    note?: string
    probability?: number
    isActive?: boolean
    onclick?(): void
    onhover?(): void
    onremove?(): void
  }
  const {
    key,
    label,
    text = '',
    further = [],
    note,
    probability,
    isActive = false,
    onclick,
    onhover,
    onremove,
  }: Props = $props()
  const keepFocus = (event: MouseEvent): void => event.preventDefault()
</script>

{#snippet content()}
  {#if key}<kbd>{key}</kbd>{/if}
  <span class="text">
    {#each [{ label, text }, ...further] as line, place (place)}
      {#if place > 0}<br /><span class="muted">and</span>{/if}
      {#if line.label}<strong>{line.label}</strong>{/if}
      <bdi>{line.text}</bdi>
    {/each}
    {#if note}<span class="note muted">{note}</span>{/if}
  </span>
  {#if probability !== undefined}<span class="probability number">{percent(probability)}</span>{/if}
{/snippet}

<li class:isActive {@attach (item) => void (isActive && item.scrollIntoView({ block: 'nearest' }))}>
  {#if onclick}
    <button class="quiet row" onmousedown={keepFocus} onpointermove={onhover} {onclick}>{@render content()}</button>
  {:else}
    <div class="row">{@render content()}</div>
  {/if}
  {#if onremove}
    <button
      class="quiet remove muted"
      aria-label="Remove {label ?? ''} {text}"
      title="Remove"
      onmousedown={keepFocus}
      onclick={onremove}
    >
      ✕
    </button>
  {/if}
</li>

<style>
  li {
    display: flex;
    margin: 0 -6px;
    border-radius: 6px;
  }
  .isActive {
    background: var(--accent-soft);
  }
  .row {
    display: flex;
    flex: 1;
    gap: 6px;
    align-items: baseline;
    min-width: 0;
    padding: 3px 5px;
    border: 1px solid transparent;
  }
  strong {
    font-weight: 600;
  }
  .text {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
    text-align: left;
    white-space: normal;
  }
  .note {
    font-size: 11px;
    white-space: nowrap;
  }
  .probability {
    min-width: 30px;
    text-align: right;
  }
  .remove {
    padding: 0 7px;
  }
</style>
