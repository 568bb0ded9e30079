- id: sentential
  name: sentential check
  description: Lint formal grammars. Other .cfg files are passed over.
  entry: sentential check --only-grammars
  language: python
  files: \.(automaton|bnf|cfg|ebnf|gbnf|grammar|rx)$
  require_serial: true

- id: sentential-fmt
  name: sentential fmt
  description: Format formal grammars.
  entry: sentential fmt --only-grammars
  language: python
  files: \.(automaton|bnf|cfg|ebnf|gbnf|grammar|rx)$
  require_serial: true
