// Package comparecmd is plan compare, which sets up an experiment and reports on it.
package comparecmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/compare"
	"github.com/cairn-planner/cairn/cmd/plan/internal/generatecmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/results"
	"github.com/cairn-planner/cairn/cmd/plan/internal/solvecmd"
	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
	"github.com/cairn-planner/cairn/cmd/plan/internal/watchdog"
)

const (
	defaultRunTime   = time.Minute
	defaultRunMemory = 4 * units.GiB
)

// compareSettings is the command line of plan compare.
type compareSettings struct {
	series             []string
	seed               *uint64  // of generated tasks; nil if each repetition draws its own
	seeds              []uint64 // one for each repetition
	configs, externals []compare.Config

	limits watchdog.Limits
	jobs   int
	shard  compare.Shard

	outPath       string
	report, quiet bool
	exportPaths   exportPaths
}

func compareFlags(s *compareSettings) *base.FlagSet {
	flags := base.NewFlagSet("plan compare", base.Help{
		Usage: "plan compare [flags] TASKS...",
		About: "Runs planners on tasks, each run in its own process, validates the plans and prints a\n" +
			"table. TASKS are problem files, folders or suite lists. By default it compares the\n" +
			"default planner, and ehc, gbfs and graphplan, each with and without the agenda.",
		Examples: []string{
			"plan compare benchmarks/ --time-limit 30 --out r.jsonl --html r.html",
			"plan compare --generate blocks:10..200 --config 'default=' --config 'ehc=--search ehc'",
			"plan compare suite.txt --config 'default=' --seeds 1..5",
			"plan compare suite.txt --external 'ff=ff -o {domain} -f {problem}'",
			"plan compare --report shard-*.jsonl --csv all.csv",
		},
	})
	flags.Group("What to run (all but the seeds may be repeated)")
	flags.StringArrayVar(&s.series, "generate", nil, "`SERIES` tasks like blocks:10..200, hanoi:3,5,7 or stack:20..80+20")
	base.ListFlag(flags, &s.configs, "config", "`NAME=FLAGS` plan with these flags, in place of the default seven", parseOwnConfig)
	base.ListFlag(flags, &s.externals, "external", "`NAME=CMD` another planner; CMD has {domain}, {problem}, {plan}, {seed}", compare.ParseExternal)
	base.ParsedFlag(flags, &s.seeds, "seeds", "`LIST` like 1..5: repeat all runs with each, and show the spread", compare.ParseSeeds)
	base.ParsedFlag(flags, &s.seed, "seed", "`N` draw generated tasks with it (default: each of --seeds, or 0)", parseTaskSeed)

	flags.Group("Limits")
	base.ParsedFlag(flags, &s.limits.Time, "time-limit", "`TIME` for each run (default: the suite's, or 60s)", units.ParseDuration)
	base.ParsedFlag(flags, &s.limits.Memory, "memory-limit", "`SIZE` for each run (default: 4G)", units.ParseBytes)
	base.ParsedFlag(flags, &s.jobs, "jobs", "`N` runs at a time (default: 1)", base.ParsePositive)
	base.ParsedFlag(flags, &s.shard, "shard", "`K/N` do part K of N (default: from a Slurm job array)", compare.ParseShard)

	flags.Group("Results")
	flags.StringVarP(&s.outPath, "out", "o", "", "`FILE` append a JSON line for each run, and resume from it")
	flags.BoolVar(&s.report, "report", false, "run nothing; the arguments are results files to merge")
	flags.StringVar(&s.exportPaths.html, "html", "", "`FILE` write a page with plots and sortable tables")
	flags.StringVar(&s.exportPaths.csv, "csv", "", "`FILE` write a row for each run")
	flags.StringVar(&s.exportPaths.svg, "svg", "", "`FILE` plot time and memory against size")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "show no progress")
	return flags
}

func parseTaskSeed(text string) (*uint64, error) {
	seed, err := strconv.ParseUint(text, 0, 64)
	if err != nil {
		return nil, errors.New("want a whole number from 0; several go under --seeds")
	}
	return &seed, nil
}

// parseOwnConfig finds a mistake in the flags now, and not in every run.
func parseOwnConfig(text string) (compare.Config, error) {
	config, err := compare.ParseConfig(text)
	if err != nil {
		return config, err
	}
	return config, solvecmd.CheckFlags(config.Words)
}

// Run carries out plan compare.
func Run(args []string) error {
	settings := compareSettings{seeds: []uint64{0}}
	flags := compareFlags(&settings)
	if err := flags.ParseFlags(args); err != nil {
		return err
	}
	if settings.report {
		return settings.reportOnly(flags)
	}
	if flags.NArg() == 0 && len(settings.series) == 0 {
		return flags.Mistake("no tasks: give problem files, folders, suite lists or --generate")
	}
	if hint := outHint(settings.outPath); hint != "" {
		fmt.Fprintln(os.Stderr, "plan: warning:", hint)
	}
	experiment, err := settings.experiment(flags.Args())
	if err != nil {
		return base.UsageError("%v", err)
	}
	if settings.exportPaths.svg != "" && !slices.ContainsFunc(experiment.Tasks, func(t compare.Task) bool { return t.Series != "" }) {
		return errNoSeries
	}

	inputs := slices.Clone(flags.Args())
	for _, task := range experiment.Tasks {
		inputs = append(inputs, task.DomainPath, task.ProblemPath)
	}
	exports, err := prepareExports(settings.exportPaths, settings.outPath, inputs)
	if err != nil {
		return err
	}
	ctx, stopListening := watchdog.OnSignal(context.Background())
	records, err := settings.perform(ctx, experiment)
	stopListening()
	if err != nil {
		return err
	}
	return exports.write(records)
}

func (s *compareSettings) reportOnly(flags *base.FlagSet) error {
	if hint := outHint(s.outPath); hint != "" {
		return flags.Mistake("%s", hint)
	}
	for _, name := range []string{"generate", "seed", "seeds", "config", "external", "time-limit", "memory-limit", "jobs", "shard", "out"} {
		if flags.Changed(name) {
			return flags.Mistake("--report runs nothing, so it does not go with --%s", name)
		}
	}
	if flags.NArg() == 0 {
		return flags.Mistake("--report needs results files")
	}
	exports, err := prepareExports(s.exportPaths, "", flags.Args())
	if err != nil {
		return err
	}
	var records []results.Record
	for _, path := range flags.Args() {
		more, err := results.Read(path)
		if err != nil {
			return base.UsageError("%v", err)
		}
		records = append(records, more...)
	}
	for _, name := range results.MixedConfigs(records) {
		fmt.Fprintf(os.Stderr, "plan: warning: the runs of %q differ in their command or limits\n", name)
	}
	return exports.write(results.Merge(records))
}

func (s *compareSettings) experiment(paths []string) (*compare.Experiment, error) {
	configs, err := s.allConfigs()
	if err != nil {
		return nil, err
	}
	found, err := compare.Find(paths)
	if err != nil {
		return nil, err
	}
	for _, path := range found.Skipped {
		fmt.Fprintf(os.Stderr, "plan: warning: %s holds neither a domain nor a problem\n", path)
	}
	tasks, err := s.repetitions(found.Tasks)
	if err != nil {
		return nil, err
	}
	if len(tasks) == 0 {
		return nil, errors.New("no tasks: the arguments are all domains")
	}
	program, err := os.Executable()
	return &compare.Experiment{
		Tasks: tasks, Configs: configs,
		Time:    cmp.Or(s.limits.Time, found.TimeLimit, defaultRunTime),
		Memory:  cmp.Or(s.limits.Memory, defaultRunMemory),
		Program: program, Version: base.Version(),
	}, err
}

// repetitions lists the tasks on disk and the generated ones, once for each seed.
func (s *compareSettings) repetitions(onDisk []compare.Task) ([]compare.Task, error) {
	var tasks []compare.Task
	for _, seed := range s.seeds {
		tasks = append(tasks, compare.WithSeed(onDisk, seed)...)
		for _, series := range s.series {
			generated, err := generateSeries(series, *cmp.Or(s.seed, &seed))
			if err != nil {
				return nil, fmt.Errorf("--generate %s: %w", series, err)
			}
			tasks = append(tasks, compare.WithSeed(generated, seed)...)
		}
	}
	return tasks, nil
}

func (s *compareSettings) allConfigs() ([]compare.Config, error) {
	own := s.configs
	if len(own) == 0 {
		own = slices.DeleteFunc(compare.DefaultConfigs(), func(config compare.Config) bool {
			return slices.ContainsFunc(s.externals, func(external compare.Config) bool { return external.Name == config.Name })
		})
	}
	configs := slices.Concat(own, s.externals)
	named := map[string]bool{}
	for _, config := range configs {
		if named[config.Name] {
			return nil, fmt.Errorf("two configurations are called %q", config.Name)
		}
		named[config.Name] = true
		if config.FixesSeed() && slices.Max(s.seeds) > 0 {
			return nil, fmt.Errorf("the configuration %q has a --seed of its own, which does not go with --seeds", config.Name)
		}
	}
	return configs, nil
}

func generateSeries(series string, seed uint64) ([]compare.Task, error) {
	name, sizes, found := strings.Cut(series, ":")
	if !found {
		return nil, errors.New("want KIND:SIZES, like blocks:10..200")
	}
	kind, err := generatecmd.FindKind(name)
	if err != nil {
		return nil, err
	}
	return compare.Series(kind, sizes, seed)
}
