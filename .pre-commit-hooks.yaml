- id: blockscope-check
  name: blockscope check
  description: Reports errors and lints in ALGOL 60, Pascal and Blocks.
  entry: blockscope check --force-exclude
  language: rust
  files: (?i)\.(alg|a60|algol|algol60|pas|lpr|dpr|blk)$
  require_serial: true

- id: blockscope-fmt
  name: blockscope fmt
  description: Formats ALGOL 60, Pascal and Blocks.
  entry: blockscope fmt --force-exclude
  language: rust
  files: (?i)\.(alg|a60|algol|algol60|pas|lpr|dpr|blk)$
  require_serial: true
