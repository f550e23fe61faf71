// Package apicheck keeps the exported Go API compatible with the last release.
//
// As Go does for its own library, it describes an API as lines of text, each a
// promise that a caller may rely on. A change is compatible if it loses no
// line. Unlike golang.org/x/exp/apidiff, it follows a type that has moved to an
// internal package and left an alias behind.
package apicheck

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Check describes the module in dir, and says which released promises it breaks.
func Check(dir string, released []string) (promises, broken []string, err error) {
	packages, err := load(dir)
	if err != nil {
		return nil, nil, err
	}
	var objects []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, p.Scope().Lookup(name))
			}
		}
	}
	d := describer{names: nameTypes(objects, released), described: map[*types.TypeName]bool{}}
	for _, p := range packages {
		d.module, _, _ = strings.Cut(p.Path(), "/")
		d.promise("package %s", p.Path())
	}
	for _, object := range objects {
		d.describeObject(object)
	}
	d.describeSealedInterfaces()
	slices.Sort(d.promises)
	promises = slices.Compact(d.promises)
	for _, promise := range released {
		if _, kept := slices.BinarySearch(promises, promise); !kept {
			broken = append(broken, promise)
		}
	}
	return promises, broken, nil
}

func fullName(object types.Object) string { return object.Pkg().Path() + "." + object.Name() }

// nameTypes picks one of the exported names of each type: the released one,
// else the one that defines it, else the first alias.
func nameTypes(objects []types.Object, released []string) map[*types.TypeName]string {
	names, ranks := map[*types.TypeName]string{}, map[*types.TypeName]int{}
	for _, object := range objects {
		typeName, isType := object.(*types.TypeName)
		named, isNamed := types.Unalias(object.Type()).(*types.Named)
		if !isType || !isNamed || named.TypeArgs().Len() > 0 {
			continue
		}
		rank := 1
		if slices.Contains(released, "type "+fullName(object)) {
			rank = 3
		} else if !typeName.IsAlias() {
			rank = 2
		}
		if rank > ranks[named.Obj()] {
			names[named.Obj()], ranks[named.Obj()] = fullName(object), rank
		}
	}
	return names
}

type describer struct {
	module    string
	names     map[*types.TypeName]string
	described map[*types.TypeName]bool
	promises  []string
}

func (d *describer) promise(format string, args ...any) {
	d.promises = append(d.promises, fmt.Sprintf(format, args...))
}

func (d *describer) describeObject(object types.Object) {
	name, spelling := fullName(object), d.spell(object.Type())
	switch o := object.(type) {
	case *types.Const:
		d.promise("const %s %s = %s", name, spelling, o.Val().ExactString())
	case *types.Var:
		d.promise("var %s %s", name, spelling)
	case *types.Func:
		d.promise("func %s%s", name, strings.TrimPrefix(spelling, "func"))
	case *types.TypeName:
		if spelling != name {
			d.promise("type %s = %s", name, spelling)
		}
	}
}

// describeType is for each type of the module that the API mentions, exported or not.
func (d *describer) describeType(name string, t *types.Named) {
	d.promise("type %s", name)
	if t.TypeParams().Len() > 0 {
		d.promise("type %s takes %s", name, d.spellTypeParams(t.TypeParams()))
	}
	if types.Comparable(t) {
		d.promise("type %s is comparable", name)
	}
	switch underlying := t.Underlying().(type) {
	case *types.Struct:
		d.promise("type %s is a struct", name)
		d.describeFields(name, t, underlying, map[*types.Struct]bool{})
	case *types.Interface:
		if d.promise("type %s is an interface", name); !isSealed(underlying) { // a new method breaks others' implementations
			d.promise("type %s asks for no more than %s", name, d.spell(underlying))
		}
	default:
		d.promise("type %s is %s", name, d.spell(underlying))
	}
	for receiver, t := range map[string]types.Type{name: t, "*" + name: types.NewPointer(t)} {
		for method := range types.NewMethodSet(t).Methods() {
			if method.Obj().Exported() {
				d.promise("type %s has (%s) %s", name, strings.Replace(receiver, name, "T", 1), d.spellMethod(method.Obj()))
			}
		}
	}
}

// describeFields tells a struct's own fields, which a literal can set, from those that it only promotes.
func (d *describer) describeFields(name string, outer *types.Named, s *types.Struct, seen map[*types.Struct]bool) {
	seen[s] = true
	for field := range s.Fields() {
		if found, path, _ := types.LookupFieldOrMethod(outer, true, nil, field.Name()); field.Exported() && found == field {
			if d.promise("type %s has .%s %s", name, field.Name(), d.spell(field.Type())); len(path) == 1 {
				d.promise("type %s has .%s in literals", name, field.Name())
			}
		}
		inner := field.Type().Underlying()
		if pointer, ok := inner.(*types.Pointer); ok {
			inner = pointer.Elem().Underlying()
		}
		if embedded, ok := inner.(*types.Struct); ok && field.Embedded() && !seen[embedded] {
			d.describeFields(name, outer, embedded, seen)
		}
	}
}

func isSealed(i *types.Interface) bool {
	return slices.ContainsFunc(slices.Collect(i.Methods()), func(m *types.Func) bool { return !m.Exported() })
}

// describeSealedInterfaces says who implements them, which the exported methods do not show.
func (d *describer) describeSealedInterfaces() {
	for sealed, sealedName := range d.names {
		if i, ok := sealed.Type().Underlying().(*types.Interface); ok && isSealed(i) {
			for t, name := range d.names {
				if types.Implements(t.Type(), i) {
					d.promise("type %s has (T) all of %s", name, sealedName)
				}
				if types.Implements(types.NewPointer(t.Type()), i) {
					d.promise("type %s has (*T) all of %s", name, sealedName)
				}
			}
		}
	}
}
