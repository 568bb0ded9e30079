# Each hook is given every file, since only Sentential can know what `include` adds.
- id: sentential
  name: sentential check
  description: Lint formal grammars. Other files, such as setup.cfg, are passed over.
  entry: sentential check --only-grammars
  language: python
  require_serial: true

- id: sentential-fmt
  name: sentential fmt
  description: Format formal grammars.
  entry: sentential fmt --only-grammars
  language: python
  require_serial: true
