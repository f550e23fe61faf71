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
    # Imports between top folders point one way: internal <- perception <- game <- strategy <- search <- nodes <- cmd.
    # msgs comes after internal, and only nodes and cmd know it. Each rule lists what its folder may import of quarry.
    depguard:
      rules:
        internal:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          allow: [quarry/internal]
          deny: &others [{pkg: quarry/, desc: imports between top folders point one way}]
        internal-tests:
          files: ["${base-path}/internal/**"]
          list-mode: lax
          allow: [quarry/internal, quarry/msgs]
          deny: *others
        msgs:
          files: ["${base-path}/msgs/**"]
          list-mode: lax
          allow: [quarry/internal, quarry/msgs]
          deny: *others
        perception:
          files: ["${base-path}/perception/**"]
          list-mode: lax
          allow: [quarry/internal, quarry/perception]
          deny: *others
        game:
          files: ["${base-path}/game/**"]
          list-mode: lax
          allow: [quarry/internal, quarry/perception, quarry/game]
          deny: *others
        strategy:
          files: ["${base-path}/strategy/**"]
          list-mode: lax
          allow: [quarry/internal, quarry/perception, quarry/game, quarry/strategy]
          deny: *others
        search:
          files: ["${base-path}/search/**"]
          list-mode: lax
          allow: [quarry/internal, quarry/perception, quarry/game, quarry/strategy, quarry/search]
          deny: *others
        nodes:
          files: ["${base-path}/nodes/**"]
          deny: [{pkg: quarry/cmd}, {pkg: quarry/examples}]
        no-ros:
          files: ["${base-path}/perception/**", "${base-path}/game/**", "${base-path}/strategy/**", "${base-path}/search/**"]
          deny: [{pkg: quarry/internal/ros, desc: only the nodes and the commands know of ROS}]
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
