/** The ids of the languages that blockscope serves, as `package.json` declares them. */
export const LANGUAGES: readonly string[] = ["algol60", "pascal", "blocks"];
