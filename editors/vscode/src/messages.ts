// What the extension and the panel's page say to each other.

export const VIEWS = {
  chain: "Static chain",
  display: "Display",
  "a-list": "Association list",
  crt: "Central table",
  descriptor: "Block descriptors",
} as const;

export type View = keyof typeof VIEWS;

export interface Shown {
  view: View;
  /** The latest diagram. It stays, faded, while `status` says why it is not current. */
  svg?: string;
  status?: string;
}

export type PageMessage =
  | { kind: "ready" }
  | { kind: "export" }
  | { kind: "view"; view: View }
  | { kind: "reveal"; frame: number };
