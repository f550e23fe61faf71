package main

import (
	"quarry/cmd/quarry/internal/demo"
	"quarry/internal/input/address"
	"quarry/internal/input/badinput"
)

// demoPage is the demo's flags for the live page.
type demoPage struct {
	Listen string `placeholder:"HOST:PORT" help:"Where to serve the live page, or off. The default is 127.0.0.1:8642, or another port if that is taken."`
	Watch  bool   `help:"Wait for Start on the page, and play on until Ctrl-C."`
	Person bool   `help:"Play the evader or the intruder yourself, on the page. Implies --watch."`
}

func (p *demoPage) check() error {
	if p.Listen == "" {
		return nil
	}
	if p.Listen == address.Off && (p.Watch || p.Person) {
		return badinput.Errorf("--watch and --person need the page, which --listen off leaves out")
	}
	if err := address.Check(p.Listen); err != nil {
		return badinput.Errorf("--listen: %w", err)
	}
	return nil
}

func (p *demoPage) apply(options *demo.Options) {
	const readableSpeed = 4 // about two seconds a stage
	options.Listen, options.Watch, options.Person = p.Listen, p.Watch || p.Person, p.Person
	if options.Watch {
		options.Speed = readableSpeed
	}
}
