// Starts `monc lsp`, and runs or explores the current file.
"use strict";

const fs = require("fs/promises");
const os = require("os");
const path = require("path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

function moncPath() {
  return vscode.workspace.getConfiguration("monc").get("path") || "monc";
}

function environment() {
  const compiler = vscode.workspace.getConfiguration("monc").get("compiler");
  return compiler ? { MONC_CC: compiler } : {};
}

async function startServer(watcher) {
  const options = { env: { ...process.env, ...environment() } };
  client = new LanguageClient(
    "monc",
    "Monitor C",
    { command: moncPath(), args: ["lsp"], options },
    { documentSelector: [{ language: "monc" }], synchronize: { fileEvents: watcher } },
  );
  try {
    await client.start();
  } catch {
    client = undefined;
    vscode.window.showErrorMessage(
      `Could not start '${moncPath()} lsp'. Install monc, or give its path in the setting monc.path.`,
    );
  }
}

async function stopServer() {
  await client?.stop();
  client = undefined;
}

// The current file, once it is saved; undefined if there is none.
async function savedFile() {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled || !document.fileName.endsWith(".mc")) {
    vscode.window.showErrorMessage("Open a saved .mc file first.");
    return undefined;
  }
  return !document.isDirty || (await document.save()) ? document.fileName : undefined;
}

// Runs monc in a terminal, with no shell, and waits for its end.
async function runInTerminal(subcommand, file, more) {
  const words = [subcommand, `./${path.basename(file)}`, ...more];
  const options = { cwd: path.dirname(file), env: environment() };
  const task = new vscode.Task(
    { type: "monc", subcommand, file },
    vscode.TaskScope.Workspace,
    `${subcommand} ${path.basename(file)}`,
    "monc",
    new vscode.ProcessExecution(moncPath(), words, options),
  );
  task.presentationOptions = { clear: true };
  let listener;
  const end = new Promise((resolve) => {
    listener = vscode.tasks.onDidEndTask(({ execution }) => {
      const { definition } = execution.task;
      if (definition.subcommand === subcommand && definition.file === file) resolve();
    });
  });
  try {
    await vscode.tasks.executeTask(task);
    await end;
  } finally {
    listener.dispose();
  }
}

async function run() {
  const file = await savedFile();
  if (file) await runInTerminal("run", file, []);
}

function showTrace(file, page) {
  const title = `Trace of ${path.basename(file)}`;
  const options = { enableScripts: true, localResourceRoots: [] };
  const panel = vscode.window.createWebviewPanel("monc", title, vscode.ViewColumn.Beside, options);
  panel.webview.html = page;
}

async function explore() {
  const file = await savedFile();
  if (!file) return;
  const directory = await fs.mkdtemp(path.join(os.tmpdir(), "monc-"));
  const trace = path.join(directory, "trace.html");
  try {
    await runInTerminal("explore", file, ["--trace", trace]);
    // Without a trace, the terminal has the whole report.
    const page = await fs.readFile(trace, "utf8").catch(() => undefined);
    if (page) showTrace(file, page);
  } finally {
    await fs.rm(directory, { recursive: true, force: true });
  }
}

async function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher(
    "**/{*.h,*.mh,compile_commands.json,compile_flags.txt}",
  );
  context.subscriptions.push(
    watcher,
    vscode.commands.registerCommand("monc.run", run),
    vscode.commands.registerCommand("monc.explore", explore),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (!change.affectsConfiguration("monc")) return;
      await stopServer();
      await startServer(watcher);
    }),
  );
  await startServer(watcher);
}

module.exports = { activate, deactivate: stopServer };
