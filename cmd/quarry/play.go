package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"time"

	"quarry/internal/input/badinput"
	"quarry/internal/safefile"
	"quarry/strategy"
)

func init() {
	register("play", "Play a plan's game against itself, or a search against an intruder, with no ROS.", &playCommand{})
}

type playCommand struct {
	Plan      string        `arg:"" help:"A plan from solve."`
	Episodes  int           `default:"1000" help:"How many episodes to play."`
	Seed      *uint64       `help:"Make the draws repeatable (default: the operating system's randomness)."`
	Pursuer   string        `default:"minimax" enum:"minimax,random,greedy,exploit,learning" help:"One of ${enum}."`
	Evader    string        `default:"minimax" enum:"minimax,random,greedy,exploit,biased" help:"One of ${enum}."`
	MaxStages int           `help:"Stop an episode here (default: where all later rewards are worth under 0.001)."`
	Deadline  time.Duration `help:"How long a stage's LP may take before the player follows its witnesses (default: no limit)."`
	Trace     string        `placeholder:"FILE" help:"Write every stage to this file, as a line of JSON."`
	Intruder  *string       `enum:"none,walker,hider" help:"In a search, who is there: one of ${enum} (default: hider)."`
	Poses     string        `placeholder:"FILE" help:"In a search, write the first episode's poses to this file, as CSV."`
	JSON      bool          `name:"json" help:"Print the result as one JSON object."`
}

func (p *playCommand) Run(c *console) error {
	if p.Episodes < 1 || p.MaxStages < 0 || p.Deadline < 0 {
		return badinput.Errorf("--episodes must be at least 1, and --max-stages and --deadline not negative")
	}
	if isSearch(p.Plan) {
		return p.playSearch(c)
	}
	plan, err := strategy.ReadPlan(p.Plan)
	if err != nil {
		return err
	}
	if p.Intruder != nil || p.Poses != "" {
		return badinput.Errorf("%s: --intruder and --poses are for a search; this game has an evader, so use --evader and --trace", p.Plan)
	}
	options := strategy.PlayOptions{
		Episodes: p.Episodes, MaxStages: p.MaxStages, Seed: p.Seed, Deadline: p.Deadline,
		Pursuer: strategy.PlayerKind(p.Pursuer), Evader: strategy.PlayerKind(p.Evader),
	}
	closeTrace := func() error { return nil }
	if p.Trace != "" {
		if options.OnStage, closeTrace, err = p.openTrace(); err != nil {
			return err
		}
	}
	c.windsDown.Store(true)
	result, err := strategy.Play(c.ctx, plan, options)
	if err = cmp.Or(err, closeTrace()); err != nil {
		return err
	}
	if result.Episodes < p.Episodes {
		err = fmt.Errorf("interrupted after %d episodes: %w", result.Episodes, c.ctx.Err())
	}
	return cmp.Or(p.report(c, plan.Bounds(), result), err)
}

func (p *playCommand) openTrace() (write func(strategy.Stage), finish func() error, err error) {
	if safefile.Same(p.Plan, p.Trace) {
		return nil, nil, badinput.Errorf("%s: the trace would overwrite the plan", p.Trace)
	}
	file, err := os.Create(p.Trace)
	if err != nil {
		return nil, nil, badinput.Errorf("cannot write the trace: %w", err)
	}
	buffered := bufio.NewWriter(file)
	lines := json.NewEncoder(buffered)
	write = func(s strategy.Stage) {
		line := map[string]any{
			"episode": s.Episode, "stage": s.Number, "local": s.State.Local, "env": s.State.Env,
			"percept": s.Agent.Percept, "reward": s.Reward, "final": s.Final,
		}
		if !s.Final {
			line["pursuer_action"], line["pursuer_strategy"] = s.Pursuer.Action, s.Pursuer.Strategy
			line["evader_action"], line["evader_strategy"] = s.Evader.Action, s.Evader.Strategy
		}
		_ = lines.Encode(line) // the buffer keeps a failed write for Flush
	}
	return write, func() error { return cmp.Or(buffered.Flush(), file.Close()) }, nil
}

func (p *playCommand) report(c *console, bounds strategy.Bounds, r strategy.PlayResult) error {
	median, p99 := r.StageMedian.Seconds()*1000, r.StageP99.Seconds()*1000
	if p.JSON {
		return c.printJSON(map[string]any{
			"episodes": r.Episodes, "mean_return": r.MeanReturn, "stderr": r.StandardError, "capture_rate": r.CaptureRate,
			"stage_ms_p50": median, "stage_ms_p99": p99, "fallbacks": r.Fallbacks, "restarts": r.Restarts,
		})
	}
	c.printf("%s pursuer against %s evader, %d episodes\n", p.Pursuer, p.Evader, r.Episodes)
	c.printf("mean return  %.3f ± %.3f (standard error); the value lies in %s\n", r.MeanReturn, r.StandardError, interval(bounds))
	c.printf("captures     %.1f%%\n", 100*r.CaptureRate)
	c.printf("a stage      %.3f ms at the median, %.3f ms at the 99th percentile\n", median, p99)
	if r.Fallbacks+r.Restarts > 0 {
		c.printf("decisions    %d followed witnesses, %d restarted the guarantee\n", r.Fallbacks, r.Restarts)
	}
	return nil
}
