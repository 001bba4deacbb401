// words.js EXTENSION FILE: prints "LINE WORD" for each token that the extension's own rules mark.
const fs = require("fs");
const path = require("path");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const [extension, file] = process.argv.slice(2);
const read = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), "utf8"));

function grammarFor(name) {
  const { languages, grammars } = read(extension, "package.json").contributes;
  const language = languages.find((each) => each.extensions.includes(path.extname(name)));
  read(extension, language.configuration);
  return grammars.find((each) => each.language === language.id);
}

async function main() {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const own = grammarFor(file);
  const sources = {
    [own.scopeName]: read(extension, own.path),
    "source.c": read(process.env.NODE_PATH, "tm-grammars/grammars/c.json"),
  };
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => sources[scope],
  });
  const grammar = await registry.loadGrammar(own.scopeName);
  let state = textmate.INITIAL;
  fs.readFileSync(file, "utf8").split("\n").forEach((line, index) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { scopes, startIndex, endIndex } of tokens) {
      if (/^(keyword|storage)\..*\.?monc$|^keyword\.control\.c$/.test(scopes.at(-1))) {
        console.log(index + 1, line.slice(startIndex, endIndex).trim());
      }
    }
    state = ruleStack;
  });
  if (state.depth !== 1) throw new Error("a rule is still open at the end of the file");
}

main();
