<script lang="ts">
  import type { KindInfo, SettingValue, TrainingOption } from '../../common/model-kinds'
  import { lab } from './lab.svelte'

  const { kind, option }: { kind: KindInfo; option: TrainingOption } = $props()
  const value = $derived(lab.valueOf(kind, option))
  const change = (changed: SettingValue): void => lab.change(kind, option, changed)
</script>

<label title={option.help}>
  {#if option.type === 'flag'}
    <input type="checkbox" bind:checked={() => value === true, change} />{option.label}
  {:else if option.type === 'choice'}
    {option.label}
    <select bind:value={() => value, change}>
      {#if option.default === undefined}<option value={null}>auto</option>{/if}
      {#each option.choices as choice (choice)}<option>{choice}</option>{/each}
    </select>
  {:else}
    {option.label}
    <input
      type="number"
      min={option.least}
      max={option.most}
      placeholder={option.mayBeUnlimited ? 'all' : String(option.default ?? 'auto')}
      bind:value={() => value, change}
    />
  {/if}
</label>
