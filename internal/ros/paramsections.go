package ros

import (
	"fmt"
	"path"
	"slices"
	"strings"
)

// idleSections warns of the ways in which the user's files silently do nothing.
// One file often serves all nodes, so a section for one of the peers is no slip.
func (p *Params) idleSections(args Args, id identity, peers []string) (warnings []string) {
	for _, source := range args.sources {
		if source.file == "" || source.defaults || p.Onlooker {
			continue
		}
		slips := source.badPatterns(id)
		if len(slips) == 0 && !source.fits(id) && !p.servesOthers(source, peers) {
			patterns := each(source.sections, func(c section) string { return c.pattern })
			slips = []string{fmt.Sprintf("%s: no section fits %s, so the file is ignored; its sections are [%s]", source.file, id, strings.Join(patterns, ", "))}
		}
		warnings = append(warnings, slips...)
	}
	return warnings
}

func (s paramSource) fits(id identity) bool {
	return slices.ContainsFunc(s.sections, func(c section) bool { return c.isFor(id) })
}

func (s paramSource) badPatterns(id identity) (warnings []string) {
	named := func(c section) bool { return path.Base(c.pattern) == id.name }
	usedByName := slices.ContainsFunc(s.sections, func(c section) bool { return named(c) && c.isFor(id) })
	for _, c := range s.sections {
		switch {
		case slices.ContainsFunc(parts(c.pattern), func(part string) bool { return part != "*" && part != "**" && checkToken(part) != nil }):
			warnings = append(warnings, fmt.Sprintf(
				"%s: the section %s fits no node: * and ** stand only for whole parts of a name, between slashes", c.place, c.pattern))
		case !usedByName && named(c):
			warnings = append(warnings, fmt.Sprintf(
				"%s: the section %s does not fit %s, whose namespace differs; /**/%s fits any", c.place, c.pattern, id, id.name))
		}
	}
	return warnings
}

// servesOthers reports whether a file has a section for another of quarry's nodes, and none that may be
// meant for this one. A node may be renamed, so a section also shows whose it is by what it sets.
func (p *Params) servesOthers(s paramSource, peers []string) (serves bool) {
	own := each(p.declared, func(param Param) string { return param.Name })
	isOwn := func(s setting) bool { return slices.Contains(own, s.name) }
	isOthers := func(s setting) bool { return !isOwn(s) && slices.Contains(p.others, s.name) }
	for _, c := range s.sections {
		if slices.Contains(peers, path.Base(c.pattern)) || slices.ContainsFunc(c.settings, isOthers) {
			serves = true
		} else if slices.ContainsFunc(c.settings, isOwn) {
			return false
		}
	}
	return serves
}
