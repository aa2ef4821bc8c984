// Prints the TextMate tokens of each file, line ends included, as JSON.

const fs = require("fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(fs.readFileSync("ll1.tmLanguage.json", "utf8")),
  });
  const grammar = await registry.loadGrammar("source.ll1");
  const files = process.argv.slice(2).map((path) => {
    const tokens = [];
    let state = textmate.INITIAL;
    for (const line of fs.readFileSync(path, "utf8").split("\n")) {
      const result = grammar.tokenizeLine(line, state);
      state = result.ruleStack;
      for (const { startIndex, endIndex, scopes } of result.tokens) {
        tokens.push({ text: line.slice(startIndex, endIndex), scopes: scopes.join(" ") });
      }
      tokens.push({ text: "\n", scopes: state.contentNameScopesList.getScopeNames().join(" ") });
    }
    return tokens;
  });
  console.log(JSON.stringify(files));
}

main();
