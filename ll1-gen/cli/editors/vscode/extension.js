// @ts-check
// Starts `ll1 lsp` for grammars, and `ll1 lsp --grammar` for each language in the settings.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @typedef {{grammar: string, files: string, start?: string}} Language */

/** @type {LanguageClient[]} */
let clients = [];
let grammarsAreServed = false;
/** Starts and stops happen one after another. */
let lastChange = Promise.resolve();

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("ll1.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("ll1") && restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidOpenTextDocument(() => inTurn(serveGrammars)),
  );
  return restart();
}

function deactivate() {
  return inTurn(stopAll);
}

function restart() {
  return inTurn(async () => {
    await stopAll();
    await serveGrammars();
    /** @type {Language[]} */
    const languages = vscode.workspace.getConfiguration("ll1").get("languages", []);
    for (const { grammar, files, start } of languages) {
      const options = [`--grammar=${grammar}`, ...(start ? [`--start=${start}`] : [])];
      await serve(`ll1: ${grammar}`, options, { pattern: files });
    }
  });
}

/** A window without a grammar needs no server, and no complaint that the command is missing. */
async function serveGrammars() {
  if (!grammarsAreServed && vscode.workspace.textDocuments.some((it) => it.languageId === "ll1")) {
    grammarsAreServed = true;
    await serve("ll1", [], { language: "ll1" });
  }
}

/**
 * @param {string} name
 * @param {string[]} options
 * @param {{language: string} | {pattern: string}} documents
 */
async function serve(name, options, documents) {
  const command = vscode.workspace.getConfiguration("ll1").get("path", "ll1");
  const cwd = vscode.workspace.workspaceFolders?.[0].uri.fsPath;
  const server = { command, args: ["lsp", ...options], options: { cwd } };
  const client = new LanguageClient("ll1", name, server, { documentSelector: [documents] });
  try {
    await client.start();
    clients.push(client);
  } catch {
    const call = [command, ...server.args].join(" ");
    vscode.window.showErrorMessage(`\`${call}\` did not start. Check the settings ll1.path and ll1.languages.`);
  }
}

async function stopAll() {
  await Promise.allSettled(clients.map((client) => client.dispose()));
  clients = [];
  grammarsAreServed = false;
}

/** @param {() => Promise<void>} change */
function inTurn(change) {
  lastChange = lastChange.then(change, change);
  return lastChange;
}

module.exports = { activate, deactivate };
