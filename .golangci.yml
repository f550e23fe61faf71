version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    misspell:
      locale: UK
      mode: restricted
      ignore-rules: [visualization] # the name of a ROS package
  exclusions:
    generated: disable
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [quarry]
