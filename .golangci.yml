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
        # The nodes' layers: geometry <- sense <- world <- driver <- fleet <- match. Only the last knows a game.
        geometry:
          files: ["${base-path}/internal/geometry/**", "${base-path}/internal/layout/**", "!$test"]
          list-mode: lax
          allow: [quarry/internal/geometry]
          deny: &layers [{pkg: quarry/, desc: a layer knows only those before it}]
        sense:
          files: ["${base-path}/nodes/internal/locate/**", "${base-path}/nodes/internal/sense/**", "!$test"]
          list-mode: lax
          allow: [quarry/internal/geometry, quarry/internal/layout, quarry/internal/tiles, quarry/msgs, quarry/nodes/internal/locate, quarry/nodes/internal/sense]
          deny: *layers
        world:
          files: ["${base-path}/nodes/internal/world/**", "!$test"]
          list-mode: lax
          allow: [quarry/internal/geometry, quarry/internal/layout, quarry/msgs, quarry/nodes/internal/locate, quarry/nodes/internal/sense]
          deny: *layers
        driver:
          files: ["${base-path}/nodes/internal/wire/**", "${base-path}/nodes/internal/driver/**", "${base-path}/nodes/internal/nav2/**", "${base-path}/nodes/internal/released/**", "!$test"]
          list-mode: lax
          allow: [quarry/internal/geometry, quarry/internal/layout, quarry/msgs, quarry/nodes/internal/locate, quarry/nodes/internal/sense, quarry/nodes/internal/world, quarry/nodes/internal/wire, quarry/nodes/internal/driver, quarry/internal/ros/interfaces]
          deny: *layers
        fleet:
          files: ["${base-path}/nodes/internal/traffic/**", "${base-path}/nodes/internal/fleet/**", "!$test"]
          list-mode: lax
          allow: [quarry/internal/geometry, quarry/internal/layout, quarry/msgs, quarry/nodes/internal/locate, quarry/nodes/internal/sense, quarry/nodes/internal/world, quarry/nodes/internal/wire, quarry/nodes/internal/driver, quarry/nodes/internal/traffic, quarry/nodes/internal/fleet]
          deny: *layers
        match:
          files: ["${base-path}/nodes/internal/match/**", "${base-path}/nodes/internal/play/**", "${base-path}/nodes/internal/player/**", "!$test"]
          deny: [{pkg: quarry/nodes/internal/viewer}, {pkg: quarry/nodes/internal/coordinator}, {pkg: quarry/search}, {pkg: quarry/internal/ros}]
        coordinator:
          files: ["${base-path}/nodes/internal/coordinator/**", "${base-path}/nodes/internal/lookout/**", "!$test"]
          list-mode: lax
          allow: [quarry/game, quarry/search, quarry/internal/dice, quarry/internal/geometry, quarry/internal/layout, quarry/msgs, quarry/nodes/internal/locate, quarry/nodes/internal/sense, quarry/nodes/internal/wire, quarry/nodes/internal/fleet]
          deny: *layers
        no-ros:
          files: ["${base-path}/perception/**", "${base-path}/game/**", "${base-path}/strategy/**", "${base-path}/search/**"]
          deny: [{pkg: quarry/internal/ros, desc: only the nodes and the commands know of ROS}]
        proof:
          files: ["${base-path}/strategy/internal/proof/**", "${base-path}/strategy/internal/planfile/**"]
          list-mode: lax
          allow: [quarry/strategy/internal/planfile]
          deny: [{pkg: quarry/strategy, desc: the proof shares no code with the search}]
        search-proof:
          files: ["${base-path}/search/internal/proof/**", "!$test"]
          list-mode: lax
          allow: [quarry/game, quarry/internal/geometry, quarry/internal/input, quarry/search/internal/schedule]
          deny: [{pkg: quarry/, desc: the proof shares no geometry with the planner}]
        players:
          files: ["${base-path}/strategy/internal/online/**", "${base-path}/strategy/play*.go", "!$test"]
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
