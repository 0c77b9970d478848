import { createInterface, type Interface } from "node:readline";

import { Edit } from "../engine/host.ts";
import type { Answer } from "./channel.ts";

const HISTORY_SIZE = 1000;

/** Edits the prompt's lines on a terminal. Only the worker knows completions, so Tab asks it. */
export class LineEditor {
  /** The newest comes first. */
  private history: string[] = [];
  /** Pasted text brings several lines at once. */
  private readonly lines: string[] = [];
  private editor: Interface | null = null;
  private answer: (code: number, text?: string) => void = () => {};
  private resume = () => {};

  read(prompt: string): Promise<Answer> {
    const answer = this.nextAnswer();
    if (this.lines.length > 0) {
      this.answer(Edit.line, this.lines.shift());
    } else {
      this.open(prompt);
    }
    return answer;
  }

  complete(replaced: number, insertion: string, choices: string): Promise<Answer> {
    const answer = this.nextAnswer();
    this.resume();
    for (let count = 0; count < replaced; count++) {
      this.editor?.write(null, { name: "backspace" });
    }
    this.editor?.write(insertion);
    if (choices !== "") {
      process.stdout.write(`\n${choices}`);
      this.editor?.prompt(true);
    }
    return answer;
  }

  /** Node's editor holds one line, so each line of a long entry is an item of its own. */
  remember(entry: string): void {
    const lines = entry.split("\n").filter((line) => line.trim() !== "");
    this.history = [...lines.reverse(), ...this.history].slice(0, HISTORY_SIZE);
  }

  private nextAnswer(): Promise<Answer> {
    return new Promise((resolve) => {
      this.answer = (code, text = "") => resolve({ code, bytes: Buffer.from(text) });
    });
  }

  /** The editor is closed after each line, so that a program reads the terminal in the usual way. */
  private open(prompt: string): void {
    const editor = createInterface({
      input: process.stdin,
      output: process.stdout,
      prompt,
      history: [...this.history],
      historySize: HISTORY_SIZE,
      completer: (before: string, done: (error: null, found: [string[], string]) => void) => {
        if (before.trim() === "") {
          // A tab that indents a line stays a tab.
          done(null, [["\t"], ""]);
        } else {
          this.resume = () => done(null, [[], before]);
          this.answer(Edit.complete, before);
        }
      },
    });
    this.editor = editor;
    const finish = (code: number) => {
      if (this.editor === editor) {
        this.editor = null;
        editor.close();
        this.answer(code, code === Edit.line ? this.lines.shift() : "");
      }
    };
    editor.on("line", (line) => {
      this.lines.push(line);
      setImmediate(finish, Edit.line);
    });
    editor.on("SIGINT", () => finish(Edit.cancelled));
    editor.on("close", () => finish(this.lines.length > 0 ? Edit.line : Edit.end));
    editor.prompt();
  }
}
