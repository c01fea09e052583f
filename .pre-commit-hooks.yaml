# Each hook gets every text file, and lrmend passes over those of no known language.
- id: lrmend-check
  name: lrmend check
  description: Reports syntax errors
  entry: lrmend check --ignore-unknown
  language: rust
  types: [text]
  require_serial: true
- id: lrmend-fix
  name: lrmend fix
  description: Makes the sure repairs of syntax errors, and reports the other errors
  entry: lrmend fix --write --ignore-unknown
  language: rust
  types: [text]
  require_serial: true
