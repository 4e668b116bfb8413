package dialect

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
)

// downward is the command line of Fast Downward's driver, and of the competitions.
type downward struct {
	alias, planFile string
}

// aliases gives the switch that comes nearest to each of Fast Downward's configurations.
var aliases = map[string]string{
	"lama-first":        "",
	"lama":              "anytime",
	"seq-sat-lama-2011": "anytime",
	"seq-opt-lmcut":     "optimal",
	"seq-opt-bjolp":     "optimal",
}

// defaultPlanFile is where the caller of an alias looks for the plan.
const defaultPlanFile = "sas_plan"

func (d *downward) define(flags *base.FlagSet) {
	synonym(flags, "overall-time-limit", "time-limit")
	synonym(flags, "overall-memory-limit", "memory-limit")
	hiddenFlag(flags, "plan-file", keepIn(&d.planFile))
	hiddenFlag(flags, "alias", func(name string) error {
		if _, known := aliases[name]; !known {
			return errors.New("Cairn stands in for " + aliasNames())
		}
		d.alias = name
		return nil
	})
}

func aliasNames() string { return strings.Join(slices.Sorted(maps.Keys(aliases)), ", ") }

func (*downward) hint(flag, value string) string {
	const chooseSearch = "use --alias lama-first or seq-opt-lmcut, or name one of Cairn's searches with --search"
	var instead string
	switch flag {
	case "--search":
		if !strings.ContainsAny(value, "()") {
			return ""
		}
		return fmt.Sprintf("%q is a search of Fast Downward's; %s", value, chooseSearch)
	case "--evaluator", "--heuristic", "--landmarks", "--search-options", "--if-unit-cost", "--if-non-unit-cost", "--always":
		instead = chooseSearch
	case "--portfolio", "--portfolio-single-plan":
		instead = "Cairn runs a portfolio of its own by default"
	case "--search-time-limit", "--translate-time-limit", "--validate-time-limit":
		instead = "use --time-limit, which holds for all stages"
	case "--search-memory-limit", "--translate-memory-limit", "--validate-memory-limit":
		instead = "use --memory-limit, which holds for all stages"
	case "--translate", "--translate-options", "--run-all", "--sas-file", "--keep-sas-file", "--cleanup":
		instead = "Cairn plans straight from PDDL and has no SAS file, so leave it out"
	case "--validate":
		instead = "Cairn validates every plan, so leave it out"
	case "--internal-plan-file":
		instead = "use --plan-file"
	case "--build", "--debug":
		instead = "Cairn has one build, so leave it out"
	case "--log-level":
		instead = "use --quiet or --verbose"
	case "--show-aliases":
		instead = "Cairn stands in for " + aliasNames()
	default:
		return ""
	}
	return flag + " is a flag of Fast Downward's; " + instead
}

func (d *downward) translate(flags *base.FlagSet, call *Call) (operands []string, err error) {
	if operands = flags.Args(); len(operands) == 4 && isNumber(operands[3]) {
		operands, call.MostCost = operands[:3], operands[3]
	}
	if !slices.ContainsFunc([]string{"alias", "plan-file", "overall-time-limit", "overall-memory-limit"}, flags.Changed) {
		return operands, nil
	}
	if len(operands) == 1 {
		operands = []string{domainBeside(operands[0]), operands[0]}
	}
	switch {
	case flags.Changed("plan-file") && len(operands) > 2:
		return nil, flags.Mistake("--plan-file and the argument %q both say where the plan goes", operands[2])
	case len(operands) != 2:
	case flags.Changed("plan-file"):
		operands = append(operands, d.planFile)
	case d.alias != "":
		operands = append(operands, defaultPlanFile)
	}
	call.Note = "plan: this is Cairn's search, not Fast Downward's"
	if own := aliases[d.alias]; own != "" {
		call.Note += fmt.Sprintf("; %s runs as --%s", d.alias, own)
		err = flags.Set(own, "true")
	}
	return operands, err
}

// domainBeside finds the domain of a problem that is given alone, by the names that benchmark
// collections use. Failing that, the problem's file has to hold it.
func domainBeside(problem string) string {
	if info, err := os.Stat(problem); err != nil || !info.Mode().IsRegular() {
		return problem // a pipe can be read only once
	}
	if found, _ := sniff.File(problem); found.Domain != "" {
		return problem
	}
	folder, name := filepath.Split(problem)
	extension := filepath.Ext(name)
	for _, domain := range []string{
		"domain.pddl", strings.TrimSuffix(name, extension) + "-domain" + extension,
		name[:min(len("p01"), len(name))] + "-domain.pddl", "domain_" + name, "domain-" + name,
	} {
		if _, err := os.Stat(folder + domain); err == nil {
			return folder + domain
		}
	}
	return problem
}
