// Starts `miniagdac --lsp`, which does all the work.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const settings = vscode.workspace.getConfiguration("miniagda");
  const command = settings.get("path");
  const server = { command, args: ["--lsp", ...settings.get("arguments")] };
  client = new LanguageClient("miniagda", "MiniAgda", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "miniagda" })),
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(
      `Cannot start \`${command} --lsp\`. Install miniagdac, or set miniagda.path.`,
    );
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

async function restart() {
  await deactivate();
  await start();
}

async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("miniagda.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("miniagda")) restart();
    }),
  );
  await start();
}

module.exports = { activate, deactivate };
