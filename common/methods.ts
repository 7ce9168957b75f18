/** The confidence methods. Higher means surer, except for `confusion`. */
export const METHOD_NAMES = ['posterior', 'nbest', 'wkb', 'delta', 'kdfix', 'kdfix-delta', 'confusion'] as const
export type MethodName = (typeof METHOD_NAMES)[number]
