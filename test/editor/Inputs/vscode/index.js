// As much of VS Code as the extension and the client library need. What a test does not look at
// is a stand-in that takes any call.
"use strict";

const { spawn } = require("child_process");
const { EventEmitter: Emitter } = require("events");
const url = require("url");

function standIn() {
  return new Proxy(function () {}, {
    get: (target, name) => (name === "prototype" ? target.prototype : name === "then" ? undefined : standIn()),
    apply: standIn,
    construct: (_, __, derived) => Object.assign(Object.create(derived.prototype), { dispose() {} }),
  });
}

const completed = (known) => new Proxy(known, { get: (_, name) => (name in known ? known[name] : standIn()) });
const record = (...names) =>
  class {
    constructor(...values) {
      names.forEach((name, i) => (this[name] = values[i]));
    }
  };

const seen = new Emitter();
const state = { seen, documents: [], commands: {}, settings: {} };

const event = (name) => (listener) => {
  seen.on(name, listener);
  return { dispose: () => seen.off(name, listener) };
};

class EventEmitter {
  #listeners = new Set();
  event = (listener) => {
    this.#listeners.add(listener);
    return { dispose: () => this.#listeners.delete(listener) };
  };
  fire(value) {
    this.#listeners.forEach((listener) => listener(value));
  }
  dispose() {}
}

const parse = (text) => ({ scheme: "file", fsPath: url.fileURLToPath(text), toString: () => text });
const kinds = new Proxy({}, { get: (_, name) => ({ value: name, append: () => ({}) }) });

module.exports = completed({
  state,
  version: "1.82.0",
  env: { appName: "test", language: "en" },
  EventEmitter,
  CancellationTokenSource: class {
    token = {};
  },
  Uri: { parse },
  Range: record("startLine", "startCharacter", "endLine", "endCharacter"),
  Diagnostic: record("range", "message", "severity"),
  Task: record("definition", "scope", "name", "source", "execution"),
  ProcessExecution: record("program", "words", "options"),
  CodeActionKind: kinds,
  commands: completed({ registerCommand: (name, command) => (state.commands[name] = command) }),
  languages: completed({
    match: (selector, document) => Number(selector.some((each) => each.language === document.languageId)),
    createDiagnosticCollection: () => completed({ set: (_, list) => seen.emit("diagnostics", list) }),
  }),
  tasks: {
    onDidEndTask: event("task"),
    executeTask(task) {
      const { program, words, options } = task.execution;
      const child = spawn(program, words, { cwd: options.cwd, stdio: "inherit" });
      child.on("close", () => seen.emit("task", { execution: { task } }));
    },
  },
  window: completed({
    visibleTextEditors: [],
    tabGroups: completed({ all: [] }),
    get activeTextEditor() {
      return { document: state.documents[0] };
    },
    showErrorMessage: async (text) => void seen.emit("message", text),
    createWebviewPanel: (_, title) => (state.panel = { title, webview: {} }),
  }),
  workspace: completed({
    workspaceFolders: undefined,
    rootPath: undefined,
    notebookDocuments: [],
    textDocuments: state.documents,
    getConfiguration: () => ({ get: (name, otherwise) => state.settings[name] ?? otherwise }),
  }),
});
