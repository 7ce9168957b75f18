<script lang="ts">
  import { applies, keyLabel, type Action } from './actions'

  interface Props {
    action: Action
    label?: string
    look?: 'primary' | 'quiet'
    showKey?: boolean
    /** For a button that switches something on and off. */
    isOn?: boolean
  }
  const { action, label, look, showKey = false, isOn }: Props = $props()
  const key = $derived(keyLabel(action))
</script>

<!-- A click leaves the focus where it was, so that the next key still goes to the tree. -->
<button
  class={look}
  title={key ? `${action.title} (${key})` : action.title}
  aria-label={label && /\p{L}/u.test(label) ? label : action.title}
  aria-pressed={isOn}
  disabled={!applies(action)}
  onmousedown={(event) => event.preventDefault()}
  onclick={() => action.run()}
>
  <span>{label ?? action.title}</span>
  {#if showKey && key}<kbd data-key={key}></kbd>{/if}
</button>

<style>
  button {
    display: inline-flex;
    gap: 8px;
    align-items: center;
    justify-content: space-between;
  }
  button[aria-pressed='true'] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  /* The key is a hint, and no part of the button's name. */
  kbd::after {
    content: attr(data-key);
  }
  .primary kbd {
    border-color: currentColor;
    background: none;
    color: inherit;
  }
</style>
