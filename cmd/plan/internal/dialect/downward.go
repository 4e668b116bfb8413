package dialect

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/sniff"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// downward is the command line of Fast Downward's driver, and of the competitions.
type downward struct {
	alias, planFile string
	askedForLog     bool // by --format, or by the name of the program
	components      componentOptions
	times           []time.Duration // the limits that hold for the search
	memories        []units.Bytes
}

// aliases gives the switch that comes nearest to each of Fast Downward's configurations.
var aliases = map[string]string{
	"lama-first": "",

	"lama": anytime, "seq-sat-lama-2011": anytime, "seq-sat-fd-autotune-1": anytime, "seq-sat-fd-autotune-2": anytime,
	"seq-sat-fdss-1": anytime, "seq-sat-fdss-2": anytime,
	"seq-sat-fdss-2014": anytime, "seq-sat-fdss-2018": anytime, "seq-sat-fdss-2023": anytime,

	"seq-opt-lmcut": optimal, "seq-opt-bjolp": optimal, "seq-opt-merge-and-shrink": optimal,
	"seq-opt-fdss-1": optimal, "seq-opt-fdss-2": optimal,
}

// The switches of plan that promise more than a plan.
const anytime, optimal = "anytime", "optimal"

// defaultPlanFile is where Fast Downward's callers look for the plan.
const defaultPlanFile = "sas_plan"

// competitionFlags are those that a competition's scripts pass too. They leave the plan on standard output, where
// any other flag of Fast Downward's asks for its log.
var competitionFlags = []string{"alias", "plan-file", "overall-time-limit", "overall-memory-limit"}

func (d *downward) define(flags *base.FlagSet, args []string) []string {
	hiddenFlag(flags, "alias", func(name string) error {
		if _, known := aliases[name]; !known {
			return errors.New("Cairn stands in for " + strings.Join(aliasNames(), ", "))
		}
		d.alias = name
		return nil
	})
	hiddenFlag(flags, "plan-file", keepIn(&d.planFile))
	hiddenFlag(flags, "internal-plan-file", keepIn(&d.planFile))
	synonym(flags, "portfolio-bound", "bound")
	for _, stage := range []string{"overall", "search"} {
		hiddenFlag(flags, stage+"-time-limit", collectIn(&d.times, units.ParseDuration))
		hiddenFlag(flags, stage+"-memory-limit", collectIn(&d.memories, units.ParseBytes))
	}
	for _, name := range []string{"portfolio-single-plan", "show-aliases", "cleanup", "translate", "run-all"} {
		hiddenSwitch(flags, name)
	}
	hiddenFlag(flags, "portfolio", func(string) error {
		return errors.New("a portfolio of Fast Downward's cannot be run; use an --alias like seq-sat-fdss-2023")
	})

	// Cairn has one build and no SAS file, validates every plan, and does not time these stages apart.
	for _, name := range []string{"validate", "debug", "keep-sas-file"} {
		hiddenSwitch(flags, name)
	}
	for _, name := range []string{"sas-file", "build", "log-level"} {
		hiddenFlag(flags, name, keepIn(new(string)))
	}
	for _, stage := range []string{"translate", "validate"} {
		hiddenFlag(flags, stage+"-time-limit", collectIn(new([]time.Duration), units.ParseDuration))
		hiddenFlag(flags, stage+"-memory-limit", collectIn(new([]units.Bytes), units.ParseBytes))
	}

	d.askedForLog = asksFor(Downward, args)
	if slices.Equal(args, []string{Downward.flag(), "-v"}) {
		return []string{"--version"}
	}
	return d.components.takeFrom(args)
}

func aliasNames() []string { return slices.Sorted(maps.Keys(aliases)) }

func collectIn[T any](values *[]T, parse func(string) (T, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		*values = append(*values, value)
		return err
	}
}

func (d *downward) translate(flags *base.FlagSet, call *Call) (operands []string, err error) {
	if operands = flags.Args(); len(operands) == 4 && isNumber(operands[3]) {
		operands, call.MostCost = operands[:3], operands[3]
	}
	wantsLog := d.wantsLog(flags)
	if !wantsLog && !slices.ContainsFunc(competitionFlags, flags.Changed) {
		return operands, nil
	}
	if flags.Changed("show-aliases") {
		return nil, base.PrintAndExit(strings.Join(aliasNames(), "\n") + "\n")
	}
	if err := d.refuseSAS(flags, operands); err != nil {
		return nil, err
	}

	if len(operands) == 1 {
		operands = []string{domainBeside(operands[0]), operands[0]}
	}
	namesPlanFile := flags.Changed("plan-file") || flags.Changed("internal-plan-file")
	if !namesPlanFile {
		d.planFile = defaultPlanFile
	}
	switch {
	case flags.Changed("cleanup"):
		call.StalePlanFile, call.CleansUpOnly = d.planFile, true
	case namesPlanFile && len(operands) > 2:
		return nil, flags.Mistake("--plan-file and the argument %q both say where the plan goes", operands[2])
	case len(operands) == 2 && (namesPlanFile || wantsLog || d.alias != ""):
		operands, call.StalePlanFile = append(operands, d.planFile), d.planFile
	}
	if wantsLog {
		err = setUnlessGiven(flags, "format", formatWords[Downward])
	}
	return operands, cmp.Or(err, d.chooseSearch(flags, call))
}

// wantsLog reports whether the caller is one that reads Fast Downward's log.
func (d *downward) wantsLog(flags *base.FlagSet) bool {
	wants := d.components.given || d.askedForLog
	flags.Visit(func(flag *pflag.Flag) {
		wants = wants || flag.Usage == foreign && !slices.Contains(competitionFlags, flag.Name)
	})
	return wants
}

// refuseSAS ends a run that is to stop at a SAS file or to start from one.
func (d *downward) refuseSAS(flags *base.FlagSet, operands []string) error {
	translates := flags.Changed("translate") || flags.Changed("run-all")
	searches := d.components.searchStage || flags.Changed("run-all")
	if translates != searches || len(operands) == 1 && sniff.HoldsSAS(operands[0]) {
		return flags.Mistake("Cairn plans straight from PDDL, so it neither writes nor reads a SAS file; give the domain " +
			"and the problem, without --translate or a bare --search")
	}
	return nil
}

// chooseSearch sets the flags that keep what the chosen configuration promises, and the limits.
func (d *downward) chooseSearch(flags *base.FlagSet, call *Call) error {
	chosen, name := configuration{mode: aliases[d.alias]}, d.alias
	if len(d.components.search) > 0 {
		if d.alias != "" {
			return flags.Mistake("--alias and a search of Fast Downward's exclude each other")
		}
		name = "this search"
	}
	if err := d.components.describe(&chosen); err != nil {
		return flags.Mistake("%v", err)
	}
	if chosen.mode == anytime && flags.Changed("portfolio-single-plan") {
		chosen.mode = ""
	}

	own := map[string]string{}
	call.Note = "plan: this is Cairn's search, not Fast Downward's"
	if chosen.mode != "" {
		call.Note += fmt.Sprintf("; %s runs as --%s", name, chosen.mode)
		own[chosen.mode] = "true"
	}
	if len(chosen.bounds) > 0 {
		own["bound"] = units.Cost(slices.Min(chosen.bounds))
	}
	if len(d.times) > 0 {
		own["time-limit"] = slices.Min(d.times).String()
	}
	if len(d.memories) > 0 {
		own["memory-limit"] = fmt.Sprintf("%fK", float64(slices.Min(d.memories))/float64(units.KiB))
	}
	for name, value := range own {
		if err := setUnlessGiven(flags, name, value); err != nil {
			return err
		}
	}
	return nil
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
