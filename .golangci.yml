version: "2"
linters:
  default: standard
  enable:
    - depguard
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
    # Imports point one way: perception <- game <- strategy <- nodes <- cmd.
    depguard:
      rules:
        perception:
          files: ["${base-path}/perception/**"]
          deny: [{pkg: quarry/game}, {pkg: quarry/strategy}, {pkg: quarry/msgs}, {pkg: quarry/nodes}, {pkg: quarry/cmd}]
        game:
          files: ["${base-path}/game/**"]
          deny: [{pkg: quarry/strategy}, {pkg: quarry/msgs}, {pkg: quarry/nodes}, {pkg: quarry/cmd}]
        strategy:
          files: ["${base-path}/strategy/**"]
          deny: [{pkg: quarry/msgs}, {pkg: quarry/internal/ros}, {pkg: quarry/nodes}, {pkg: quarry/cmd}]
        nodes:
          files: ["${base-path}/nodes/**", "${base-path}/msgs/**"]
          deny: [{pkg: quarry/cmd}]
        internal:
          files: ["${base-path}/internal/**"]
          deny: [{pkg: quarry/nodes}, {pkg: quarry/cmd}]
        proof:
          files: ["${base-path}/strategy/internal/proof/**", "${base-path}/strategy/internal/planfile/**"]
          list-mode: lax
          allow: [quarry/strategy/internal/planfile]
          deny: [{pkg: quarry/strategy, desc: the proof shares no code with the search}]
        players:
          files: ["${base-path}/strategy/internal/online/**", "${base-path}/strategy/internal/simulate/**", "!$test"]
          deny: [{pkg: quarry/strategy/internal/search, desc: the players read a plan and know no search}]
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
