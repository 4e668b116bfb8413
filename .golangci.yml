version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - asciicheck
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - exhaustive
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - testifylint
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      # Each folder imports only those before it: internal, pddl, analysis, heuristic, search, agenda,
      # internal/engine, the root and cmd. Tests may import any.
      rules:
        leaves:
          list-mode: lax
          files: ["${base-path}/internal/**", "!${base-path}/internal/engine/**", "!${base-path}/internal/inspect/*", "!**/*test/*", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
        inspect:
          list-mode: lax
          files: ["${base-path}/internal/inspect/*", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal/feature
            - github.com/cairn-planner/cairn/internal/ticks
            - github.com/cairn-planner/cairn/pddl
        pddl:
          list-mode: lax
          files: ["${base-path}/pddl/**", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal
            - github.com/cairn-planner/cairn/pddl
        analysis:
          list-mode: lax
          files: ["${base-path}/analysis/**", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal
            - github.com/cairn-planner/cairn/pddl
            - github.com/cairn-planner/cairn/analysis
        heuristic:
          list-mode: lax
          files: ["${base-path}/heuristic/**", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal
            - github.com/cairn-planner/cairn/pddl
            - github.com/cairn-planner/cairn/analysis
            - github.com/cairn-planner/cairn/heuristic
        search:
          list-mode: lax
          files: ["${base-path}/search/**", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal
            - github.com/cairn-planner/cairn/pddl
            - github.com/cairn-planner/cairn/analysis
            - github.com/cairn-planner/cairn/heuristic
            - github.com/cairn-planner/cairn/search
        agenda:
          list-mode: lax
          files: ["${base-path}/agenda/**", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal
            - github.com/cairn-planner/cairn/pddl
            - github.com/cairn-planner/cairn/analysis
            - github.com/cairn-planner/cairn/heuristic
            - github.com/cairn-planner/cairn/search
            - github.com/cairn-planner/cairn/agenda
        engine:
          list-mode: lax
          files: ["${base-path}/internal/engine/**", "${base-path}/portfolio/**", "!$test"]
          deny: [{pkg: github.com/cairn-planner/cairn}]
          allow:
            - github.com/cairn-planner/cairn/internal
            - github.com/cairn-planner/cairn/pddl
            - github.com/cairn-planner/cairn/analysis
            - github.com/cairn-planner/cairn/heuristic
            - github.com/cairn-planner/cairn/search
            - github.com/cairn-planner/cairn/agenda
    errcheck:
      # Messages go to standard error, where a failure has nobody to be told to. Results go through
      # buffers, whose flush is checked.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        - (*bufio.Writer).WriteString
        - (*bufio.Writer).WriteByte
    exhaustive:
      # A switch names every kind, with or without a default, so that a new kind of condition passes nowhere unseen.
      default-signifies-exhaustive: false
      ignore-types: 'sexpr\.Symbol$' # every word of a file is one
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
    testifylint:
      # Plan costs are exact, and a test may go on after a wrong error.
      disable: [float-compare, require-error]
  exclusions:
    rules:
      # Only pddl sees conditions.
      - linters: [exhaustive]
        path-except: ^pddl/

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
