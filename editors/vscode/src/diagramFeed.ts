// Keeps the diagram of the selected frame up to date, by asking the debug adapter for it.

import * as vscode from "vscode";

import { DEBUG_TYPE } from "./debugging";
import { messageOf } from "./errors";
import type { View } from "./messages";

/** The reply to `blockscope/diagram`. */
export interface Diagram {
  content: string;
  frames: { number: number; source?: { path?: string }; line: number; column: number }[];
}

interface AdapterMessage {
  event?: string;
  command?: string;
}

const RESUMING_REQUESTS = ["continue", "next", "reverseContinue", "stepBack", "stepIn", "stepOut"];
const IDLE = "Debug a program to see its stack here.";

export class DiagramFeed implements vscode.Disposable {
  view: View = "chain";
  diagram: Diagram | undefined;
  /** Why there is no current diagram. */
  status: string | undefined = IDLE;

  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly firstStopped = new vscode.EventEmitter<void>();
  readonly onDidFirstStop = this.firstStopped.event;

  private stop: { session: vscode.DebugSession; frameId?: number } | undefined;
  /** The id of the session that the diagram comes from. */
  private latestSession: string | undefined;
  /** Counts updates, so that a reply which a later one has overtaken is dropped. */
  private generation = 0;
  private readonly subscriptions = [
    this.changed,
    this.firstStopped,
    vscode.debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      if (item instanceof vscode.DebugStackFrame && item.session.type === DEBUG_TYPE) {
        this.stop = { session: item.session, frameId: item.frameId };
        void this.refresh();
      }
    }),
    vscode.debug.onDidTerminateDebugSession((session) => {
      if (session.id === this.latestSession) this.suspend("The program has ended.");
    }),
    vscode.window.onDidChangeActiveColorTheme(() => this.refresh()),
  ];

  async chooseView(view: View): Promise<void> {
    this.view = view;
    await this.refresh();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    let hasStopped = false;
    const resume = (): void => {
      if (session.id === this.stop?.session.id) this.suspend("The program is running.");
    };
    return {
      onDidSendMessage: ({ event }: AdapterMessage) => {
        if (event === "stopped") {
          this.stop = { session };
          void this.refresh();
          if (!hasStopped) this.firstStopped.fire();
          hasStopped = true;
        } else if (event === "continued") {
          resume();
        } else if (event === "invalidated") {
          void this.refresh();
        }
      },
      onWillReceiveMessage: ({ command = "" }: AdapterMessage) => {
        if (RESUMING_REQUESTS.includes(command)) resume();
      },
    };
  }

  private suspend(status: string): void {
    this.generation += 1;
    this.stop = undefined;
    this.status = status;
    this.changed.fire();
  }

  private async refresh(): Promise<void> {
    if (!this.stop) return;
    const { session, frameId } = this.stop;
    this.latestSession = session.id;
    const generation = ++this.generation;
    try {
      const request = { frameId, format: "svg", view: this.view, theme: currentTheme() };
      const diagram = (await session.customRequest("blockscope/diagram", request)) as Diagram;
      if (generation !== this.generation) return;
      this.diagram = diagram;
      this.status = undefined;
    } catch (error) {
      if (generation !== this.generation) return;
      this.status = messageOf(error);
    }
    this.changed.fire();
  }
}

function currentTheme(): "light" | "dark" {
  const { Light, HighContrastLight } = vscode.ColorThemeKind;
  return [Light, HighContrastLight].includes(vscode.window.activeColorTheme.kind)
    ? "light"
    : "dark";
}
