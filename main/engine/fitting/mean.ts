export const mean = (values: readonly number[], otherwise = 1): number =>
  values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : otherwise
