package manual

import (
	"fmt"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
)

// Shell is a shell that has completions.
type Shell int

// The shells.
const (
	Bash Shell = iota
	Zsh
	Fish
)

// ShellWords holds the shells' names, indexed by their values.
var ShellWords = []string{Bash: "bash", Zsh: "zsh", Fish: "fish"}

// Completion returns the script that completes plan's commands, flags and their values.
func (m *Manual) Completion(shell Shell) []byte {
	switch shell {
	case Zsh:
		return m.zsh()
	case Fish:
		return m.fish()
	default:
		return m.bash()
	}
}

// bash keeps to version 3.2, which macOS has. That cannot turn file names off for one flag.
func (m *Manual) bash() []byte {
	script := []byte(`# Completion of plan for bash.
_plan() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} command= flags= words= files=yes
  if [[ $word == = ]]; then word=; elif [[ $flag == = ]]; then flag=${COMP_WORDS[COMP_CWORD-2]}; fi
  ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  case $command in
`)
	for _, c := range m.subcommands {
		script = appendBashCase(script, c, c.name, "((COMP_CWORD == 2))", c.FirstOperands)
	}
	script = appendBashCase(script, m.main, "*", "((COMP_CWORD == 1))", m.subcommandNames())
	return append(script, `  esac
  [[ $word == -* ]] && words=$flags
  COMPREPLY=($(compgen -W "$words" -- "$word"))
  if [[ ! $files ]]; then
    compopt +o default 2>/dev/null
  elif ((${#COMPREPLY[@]})); then
    local file
    compopt -o filenames 2>/dev/null
    while IFS= read -r file; do COMPREPLY+=("$file"); done < <(compgen -f -- "$word")
  fi
  return 0
}
complete -o default -F _plan plan
`...)
}

func appendBashCase(script []byte, c command, pattern, isFirst string, first []string) []byte {
	script = fmt.Appendf(script, "  %s)\n", pattern)
	if len(first) > 0 {
		script = fmt.Appendf(script, "    %s && words=%s\n", isFirst, quoted(strings.Join(first, " ")))
	}
	var names, values []string
	for _, flag := range c.flags() {
		names = append(names, "--"+flag.Name)
		if flag.Value != "" && !takesPath(flag) {
			values = append(values, fmt.Sprintf("    %s) files= words=%s ;;\n",
				strings.Join(flag.Spellings(), "|"), quoted(strings.Join(flag.Choices, " "))))
		}
	}
	return fmt.Appendf(script, "    flags=%s\n    case $flag in\n%s    esac ;;\n", quoted(strings.Join(names, " ")), strings.Join(values, ""))
}

func (m *Manual) zsh() []byte {
	script := []byte("#compdef plan\n\nlocal command\n((CURRENT > 2)) && command=$words[2]\ncase $command in\n")
	for _, c := range m.subcommands {
		script = fmt.Appendf(script, "%s)\n  shift words\n  ((CURRENT--))\n", c.name)
		operands := "*:file:_files"
		if len(c.FirstOperands) > 0 {
			operands = "1:kind:(" + strings.Join(c.FirstOperands, " ") + ")"
		}
		script = appendZshArguments(script, c, operands)
	}
	script = append(script, "*)\n  local -a subcommands=(\n"...)
	for _, c := range m.subcommands {
		script = fmt.Appendf(script, "    %s\n", quoted(c.name+":"+c.summary))
	}
	script = append(script, "  )\n  ((CURRENT == 2)) && _describe command subcommands\n"...)
	return append(appendZshArguments(script, m.main, "*:file:_files"), "esac\n"...)
}

func appendZshArguments(script []byte, c command, operands string) []byte {
	escape := strings.NewReplacer(`[`, `\[`, `]`, `\]`, `:`, `\:`)
	script = append(script, "  _arguments -S \\\n"...)
	for _, flag := range c.flags() {
		for _, spelling := range flag.Spellings() {
			if flag.Value != "" && strings.HasPrefix(spelling, "--") {
				spelling += "="
			}
			script = fmt.Appendf(script, "    %s \\\n", quoted("*"+spelling+"["+escape.Replace(flag.Meaning)+"]"+zshValue(flag)))
		}
	}
	return fmt.Appendf(script, "    %s ;;\n", quoted(operands))
}

func zshValue(flag base.Flag) string {
	switch {
	case flag.Value == "":
		return ""
	case takesPath(flag):
		return ":" + flag.Value + ":_files"
	case len(flag.Choices) > 0:
		return ":" + flag.Value + ":(" + strings.Join(flag.Choices, " ") + ")"
	default:
		return ":" + flag.Value + ": "
	}
}

func (m *Manual) fish() []byte {
	script := []byte("# Completion of plan for fish.\n")
	for _, c := range m.subcommands {
		script = fmt.Appendf(script, "complete -c plan -n 'test (count (commandline -opc)) = 1' -a %s -d %s\n", c.name, quoted(c.summary))
		script = appendFishFlags(script, c, "__fish_seen_subcommand_from "+c.name)
	}
	return appendFishFlags(script, m.main, "not __fish_seen_subcommand_from "+strings.Join(m.subcommandNames(), " "))
}

func appendFishFlags(script []byte, c command, condition string) []byte {
	start := "complete -c plan -n " + quoted(condition)
	if len(c.FirstOperands) > 0 {
		script = fmt.Appendf(script, "%s -f -a %s\n", start, quoted(strings.Join(c.FirstOperands, " ")))
	}
	for _, flag := range c.flags() {
		line := start + " -l " + flag.Name
		if flag.Letter != "" {
			line += " -s " + flag.Letter
		}
		if takesPath(flag) {
			line += " -r -F"
		} else if flag.Value != "" {
			line += " -x -a " + quoted(strings.Join(flag.Choices, " "))
		}
		script = fmt.Appendf(script, "%s -d %s\n", line, quoted(flag.Meaning))
	}
	return script
}

// quoted makes one word for any of the shells.
func quoted(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
