// Runs inside VS Code: uses the extension as a person would, and writes what it saw to `report`.
const fs = require("fs");
const vscode = require("vscode");

function until(event, test) {
  return new Promise((resolve) => {
    const look = () => test() && resolve(test());
    event(look);
    look();
  });
}

async function drive(folder) {
  const uri = vscode.Uri.joinPath(folder, "a.mc");
  await vscode.window.showTextDocument(uri);
  const { languages, window, commands } = vscode;
  const warning = await until(languages.onDidChangeDiagnostics, () => languages.getDiagnostics(uri)[0]);
  const ask = (what, where) => commands.executeCommand(`vscode.execute${what}Provider`, uri, where);
  const completions = await ask("CompletionItem", new vscode.Position(2, 19));
  const hints = await ask("InlayHint", new vscode.Range(0, 0, 3, 0));
  await commands.executeCommand("monc.explore");
  const tabs = () => window.tabGroups.all.flatMap((group) => group.tabs);
  const trace = await until(window.tabGroups.onDidChangeTabs, () => tabs().find((tab) => /Trace/.test(tab.label)));
  return [warning.message, completions.items[0].label, hints[0].label, trace.label].join("\n");
}

exports.activate = async () => {
  const folder = vscode.workspace.workspaceFolders[0].uri;
  fs.writeFileSync(`${folder.fsPath}/../report`, await drive(folder).catch((error) => error.stack));
};
